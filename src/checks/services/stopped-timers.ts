import type { Bus } from "../../host/bus.ts";
import type { Host } from "../../host/host.ts";
import type { Finding } from "../../model/finding.ts";
import { bootLinks } from "../../probes/services/boot-units.ts";
import { isDisrupted } from "../../probes/services/disruption.ts";
import { isSkippedByCondition } from "../../probes/services/down-service.ts";
import { type UnitState, unitProperties, withManager } from "../../probes/services/systemd.ts";
import { readSchedule } from "../../probes/services/timer-schedule.ts";
import { requireSystemd, statesOf, whereUnit } from "../../probes/services/unit-relations.ts";
import type { Previous } from "../check.ts";
import { lasting, type Sighting, sightings } from "./lasting.ts";
import { controlCommand } from "./start-command.ts";

export const section = "services";

async function willNotFire(bus: Bus, timer: UnitState): Promise<boolean> {
  if (timer.activeState !== "inactive" || timer.hasJob || timer.loadState !== "loaded") return false;
  if (await isSkippedByCondition(bus, timer)) return false;
  const { WantedBy, RequiredBy } = await unitProperties(bus, timer, "Unit", ["WantedBy", "RequiredBy"]);
  const isWanted = (await statesOf(bus, WantedBy, RequiredBy)).some(
    ({ activeState }) => activeState === "active",
  );
  return isWanted && (await readSchedule(bus, timer)).periodMs !== null;
}

export async function collect(host: Host, previous: Previous<Sighting[]>): Promise<Sighting[]> {
  requireSystemd(host);
  const enabled = new Set(bootLinks(host).flatMap(({ unit }) => (unit.endsWith(".timer") ? unit : [])));
  const found = await whereUnit(
    host,
    [...enabled].map((unit) => ({ unit })),
    willNotFire,
  );
  const isExcused = found.length > 0 && (await withManager(host, "system", (bus) => isDisrupted(host, bus)));
  const before = previous?.data ?? [];
  return sightings(found, isExcused ? lasting(before) : before);
}

export function confirm(host: Host, timers: Sighting[]): Promise<Sighting[]> {
  return whereUnit(host, lasting(timers), willNotFire);
}

export function alerts(timers: Sighting[]): Finding[] {
  return lasting(timers).map(({ unit }) => ({
    id: `timer:${unit}`,
    // The services section may list the timer.
    sameAs: `unit:${unit}`,
    severity: "warning",
    message: `${unit} will not fire`,
    detail: "it is enabled, but not started",
    next: controlCommand("start", unit),
    family: "timers that will not fire",
  }));
}
