// The services that a timer has started and that have yet to finish.

import type { Bus } from "../../host/bus.ts";
import type { Host } from "../../host/host.ts";
import { readProcess } from "../../host/process-table.ts";
import { numberAfter } from "../../util/numbers.ts";
import { runningServices } from "./running-services.ts";
import { millisecondsOf, type UnitState, unitCounter, unitProperties } from "./systemd.ts";
import { readSchedule } from "./timer-schedule.ts";
import { statesOf } from "./unit-relations.ts";

export interface Job {
  unit: string;
  since: number;
  timer: string;
  periodMs: number;
}

/** What a job has used so far. */
export interface Effort {
  cpuMs: number;
  bytes: number;
}

/** Null unless the unit is the running job of a timer that repeats. */
export async function readJob(bus: Bus, state: UnitState): Promise<Job | null> {
  if (state.activeState !== "activating" || !state.subState.startsWith("start")) return null;
  const unit = await unitProperties(bus, state, "Unit", ["TriggeredBy", "InactiveExitTimestamp"]);
  const since = millisecondsOf(unit.InactiveExitTimestamp);
  const timer = (await statesOf(bus, unit.TriggeredBy)).find(
    ({ id, activeState }) => id.endsWith(".timer") && activeState === "active",
  );
  const periodMs = timer && (await readSchedule(bus, timer)).periodMs;
  return since && periodMs ? { unit: state.id, since, timer: timer.id, periodMs } : null;
}

export async function readEffort(host: Host, bus: Bus, state: UnitState): Promise<Effort> {
  const effort = { cpuMs: 0, bytes: 0 };
  for (const pid of runningServices(host).get(state.id) ?? []) {
    const io = host.files.read(`/proc/${pid}/io`) ?? "";
    effort.bytes += (numberAfter(io, "rchar") ?? 0) + (numberAfter(io, "wchar") ?? 0);
    effort.cpuMs += (readProcess(host.files, pid)?.cpuTicks ?? 0) * 10;
  }
  // systemd's account, where it keeps one, includes the processes that have ended.
  const nanoseconds = await unitCounter(bus, state, "CPUUsageNSec");
  return nanoseconds === null ? effort : { ...effort, cpuMs: nanoseconds / 1e6 };
}
