import type { Bus } from "../../host/bus.ts";
import { millisecondsOf, type UnitState, unitProperties, unitStates } from "./systemd.ts";

/** How one of a unit's processes ended. */
export interface Ending {
  /** The setting and the program, unless it is the main process. */
  step: { setting: string; program: string } | null;
  how: "exited" | "killed" | "dumped";
  /** The exit code, or the signal. */
  status: number;
  startedAt: number | null;
  endedAt: number | null;
}

export interface UnitRun extends UnitState {
  /** systemd's word, such as `exit-code` or `timeout`. */
  result: string | null;
  changedAt: number | null;
  restarts: number;
  ending: Ending | null;
  memoryLimit: number | null;
}

/** The `si_code` values of SIGCHLD. */
const HOW: Record<number, Ending["how"]> = { 1: "exited", 2: "killed", 3: "dumped" };
const STEPS = ["ExecStartPre", "ExecStart", "ExecStartPost", "ExecStop", "ExecStopPost"] as const;
const MAIN = ["ExecMainCode", "ExecMainStatus", "ExecMainStartTimestamp", "ExecMainExitTimestamp"] as const;

function endingOf(step: Ending["step"], [code, status, start, end]: unknown[]): Ending | null {
  const how = HOW[Number(code)];
  if (!how) return null;
  return {
    step,
    how,
    status: Number(status),
    startedAt: millisecondsOf(start),
    endedAt: millisecondsOf(end),
  };
}

/** Each command of a setting comes as `a(sasbttttuii)`. */
export function failedSteps(setting: string, commands: unknown): Ending[] {
  return (Array.isArray(commands) ? commands : []).flatMap(
    ([program, , mayFail, start, , end, , , code, status]) =>
      (!mayFail && Number(status) !== 0 && endingOf({ setting, program }, [code, status, start, end])) || [],
  );
}

/** The state of a unit and the end of its last run. Null if systemd rejects the name. */
export async function lastRun(bus: Bus, name: string): Promise<UnitRun | null> {
  const [state] = await unitStates(bus, [name]);
  return state ? lastRunOf(bus, state) : null;
}

export async function lastRunOf(bus: Bus, state: UnitState): Promise<UnitRun> {
  const type = state.id.replace(/^.*\.(.)/, (_, first: string) => first.toUpperCase());
  const [unit, own] = await Promise.all([
    unitProperties(bus, state, "Unit", ["StateChangeTimestamp"]),
    unitProperties(bus, state, type, ["Result", "NRestarts", "MemoryMax", ...MAIN, ...STEPS]),
  ]);
  const main = endingOf(
    null,
    MAIN.map((property) => own[property]),
  );
  const [step] = STEPS.flatMap((setting) => failedSteps(setting, own[setting]));
  // A step that fails gets the main process killed, or leaves it with the figures of an earlier run.
  const isStepAtFault = step && (!main?.status || (step.step?.setting ?? "").startsWith("ExecStartP"));
  const limit = Number(own.MemoryMax ?? Number.NaN);
  return {
    ...state,
    result: typeof own.Result === "string" ? own.Result : null,
    changedAt: millisecondsOf(unit.StateChangeTimestamp),
    restarts: Number(own.NRestarts ?? 0),
    ending: isStepAtFault ? step : main,
    memoryLimit: limit < 2 ** 63 ? limit : null,
  };
}
