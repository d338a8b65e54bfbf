import type { Bus } from "../../host/bus.ts";
import type { Host } from "../../host/host.ts";
import { firstOfEach } from "../../util/lists.ts";
import {
  millisecondsOf,
  type UnitState,
  unitProperties,
  unitStates,
  unitsInState,
  withManager,
} from "./systemd.ts";

export interface Timer {
  name: string;
  isActive: boolean;
  lastAt: number | null;
  nextAt: number | null;
  service: string;
  /** How its service last ended; null if it has not run since the boot. */
  ending: { time: number; result: string; exitCode: number } | null;
}

async function describe(bus: Bus, timer: UnitState): Promise<Timer> {
  const own = await unitProperties(bus, timer, "Timer", [
    "Unit",
    "LastTriggerUSec",
    "NextElapseUSecRealtime",
  ]);
  const service = String(own.Unit ?? timer.id.replace(/timer$/, "service"));
  const [unit] = await unitStates(bus, [service]);
  const run =
    unit &&
    (await unitProperties(bus, unit, "Service", ["Result", "ExecMainStatus", "ExecMainExitTimestamp"]));
  const time = millisecondsOf(run?.ExecMainExitTimestamp);
  return {
    name: timer.id,
    isActive: timer.activeState === "active",
    lastAt: millisecondsOf(own.LastTriggerUSec),
    // "Never" can also be the largest number.
    nextAt: Number(own.NextElapseUSecRealtime) < 2 ** 63 ? millisecondsOf(own.NextElapseUSecRealtime) : null,
    service,
    ending: run && time ? { time, result: String(run.Result), exitCode: Number(run.ExecMainStatus) } : null,
  };
}

/** The timers whose names match. One that is disabled is not loaded, and so is found only among the unit files. */
export function readTimers(host: Host, pattern: RegExp): Promise<Timer[]> {
  const isWanted = (name: string) => /[^@]\.timer$/.test(name) && pattern.test(name);
  const installed = ["/etc", "/usr/lib", "/lib"].flatMap((root) => host.files.list(`${root}/systemd/system`));
  return withManager(host, "system", async (bus) => {
    const active = (await unitsInState(bus, "active")).map(({ id }) => id);
    const names = firstOfEach([...active, ...installed].filter(isWanted), (name) => name);
    const units = names.length > 0 ? await unitStates(bus, names) : [];
    return Promise.all(units.flatMap((unit) => (unit ? describe(bus, unit) : [])));
  });
}
