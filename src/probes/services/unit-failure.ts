import type { Bus } from "../../host/bus.ts";
import { isoTime } from "../../render/time.ts";
import { entryOf } from "../../util/lists.ts";
import type { UnitState } from "./systemd.ts";
import { lastRunOf, type UnitRun } from "./unit-run.ts";

export interface UnitFailure {
  time: string | null;
  /** Such as "exit code 3". */
  cause: string | null;
}

/** The results that say more than the way the process ended. */
const RESULTS = {
  timeout: "timed out",
  watchdog: "missed its watchdog",
  "oom-kill": "out of memory",
  "start-limit-hit": "started too often",
  resources: "could not be started",
  protocol: "never became ready",
};

const ENDINGS = { exited: "exit code", killed: "killed by signal", dumped: "dumped core on signal" };

function causeOf({ result, ending }: UnitRun): string | null {
  const stated = entryOf(RESULTS, result ?? "");
  if (stated || !ending?.status) return stated ?? null;
  const setting = ending.step?.setting ?? "ExecStart";
  return `${ENDINGS[ending.how]} ${ending.status}${setting === "ExecStart" ? "" : ` in ${setting}`}`;
}

/** When and how a failed unit failed. An answer that comes late or not at all is unknown; the alert is still raised. */
export async function unitFailure(bus: Bus, state: UnitState): Promise<UnitFailure> {
  const run = await lastRunOf(bus, state).catch(() => null);
  return { time: run?.changedAt ? isoTime(run.changedAt) : null, cause: run && causeOf(run) };
}
