import { millisecondsOf, unitProperties, withManager } from "../../probes/services/systemd.ts";
import { readSchedule } from "../../probes/services/timer-schedule.ts";
import { statesOf } from "../../probes/services/unit-relations.ts";
import { formatRoughDuration } from "../../render/time.ts";
import type { Inquiry } from "../explainer.ts";
import type { Notes } from "../notes.ts";
import { when } from "../steps.ts";

export function explain(inquiry: Inquiry, notes: Notes): Promise<void> {
  return withManager(inquiry.host, "system", async (bus) => {
    const [timer] = await statesOf(bus, [inquiry.subject]);
    if (!timer) return;
    const [{ calendar, periodMs }, own, unit] = await Promise.all([
      readSchedule(bus, timer),
      unitProperties(bus, timer, "Timer", ["Unit", "LastTriggerUSec"]),
      unitProperties(bus, timer, "Unit", ["InactiveEnterTimestamp"]),
    ]);
    const often =
      calendar.length > 0
        ? `at ${calendar.join(" and ")}`
        : `every ${formatRoughDuration((periodMs ?? 0) / 1000)}`;
    notes.say(`It should start ${own.Unit} ${often}.`, { unit: String(own.Unit) });
    const [stopped, fired] = [
      millisecondsOf(unit.InactiveEnterTimestamp),
      millisecondsOf(own.LastTriggerUSec),
    ];
    if (stopped) notes.say(`It was stopped on ${when(inquiry, stopped)}.`);
    else
      notes.say("It has not been started since the boot. Without --now, enabling a timer does not start it.");
    if (fired) notes.say(`It last fired on ${when(inquiry, fired)}.`);
  });
}
