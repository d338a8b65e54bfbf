import type { Bus } from "../host/bus.ts";
import { isoTime } from "../render/time.ts";
import { entryOf } from "../util/lists.ts";
import { millisecondsOf, type UnitState, unitProperties } from "./systemd.ts";

export interface UnitFailure {
  time: string | null;
  /** Such as "exit code 3". Only services tell. */
  cause: string | null;
}

/** A service's `Result`, in words. The first three stand where it was not the main process that ended so. */
const RESULTS = {
  "exit-code": "one of its commands failed",
  signal: "killed by a signal",
  "core-dump": "dumped core",
  timeout: "timed out",
  watchdog: "missed its watchdog",
  "oom-kill": "out of memory",
  "start-limit-hit": "started too often",
  resources: "could not be started",
  protocol: "never became ready",
};

/** The results that go with the values of `ExecMainCode`, which are waitid's. */
const MAIN_ENDINGS: Record<number, [result: string, words: string]> = {
  1: ["exit-code", "exit code"],
  2: ["signal", "killed by signal"],
  3: ["core-dump", "dumped core on signal"],
};

async function causeOf(bus: Bus, state: UnitState): Promise<string | null> {
  if (!state.id.endsWith(".service")) return null;
  const run = await unitProperties(bus, state, "Service", ["Result", "ExecMainCode", "ExecMainStatus"]);
  const [result, words] = MAIN_ENDINGS[Number(run.ExecMainCode)] ?? [];
  if (result === run.Result && run.ExecMainStatus) return `${words} ${run.ExecMainStatus}`;
  return entryOf(RESULTS, String(run.Result)) ?? null;
}

/** When and how a failed unit failed. An answer that comes late or not at all is unknown, and costs no alert. */
export async function unitFailure(bus: Bus, state: UnitState): Promise<UnitFailure> {
  const [unit, cause] = await Promise.all([
    unitProperties(bus, state, "Unit", ["StateChangeTimestamp"]).catch(() => null),
    causeOf(bus, state).catch(() => null),
  ]);
  const time = millisecondsOf(unit?.StateChangeTimestamp);
  return { time: time === null ? null : isoTime(time), cause };
}
