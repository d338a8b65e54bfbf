import type { Bus } from "../../host/bus.ts";
import { managerProperty, millisecondsOf, unitProperties, unitStates, unlessRefused } from "./systemd.ts";

/** Why a unit is inactive. */
export type StopCause =
  "not installed" | "masked" | "queued" | "finished" | "condition" | "not enabled" | "stopped";

export interface Stop {
  cause: StopCause;
  since: number | null;
}

/** "generated" is a SysV script or a line of fstab. */
const ENABLED = ["enabled", "enabled-runtime", "generated"];

/** An enabled unit may be meant for a target that is not reached, or only for D-Bus to start. */
async function isAnyActive(bus: Bus, lists: unknown[]): Promise<boolean> {
  const names = lists.flatMap((list) => (Array.isArray(list) ? list : []));
  return names.length > 0 && (await unitStates(bus, names)).some((unit) => unit?.activeState === "active");
}

/** Null if the unit is not inactive. Most such units are just disabled, and only `inFull` asks more about those. */
export async function explainStop(bus: Bus, name: string, inFull: boolean): Promise<Stop | null> {
  const [state] = await unitStates(bus, [name]);
  if (state?.activeState !== "inactive") return null;
  if (state.loadState === "not-found") return { cause: "not installed", since: null };
  if (state.loadState === "masked") return { cause: "masked", since: null };
  const { UnitFileState } = await unitProperties(bus, state, "Unit", ["UnitFileState"]);
  const isEnabled = ENABLED.includes(String(UnitFileState));
  if (!isEnabled && !inFull) return { cause: "not enabled", since: null };
  const [unit, service, system] = await Promise.all([
    unitProperties(bus, state, "Unit", [
      "WantedBy",
      "RequiredBy",
      "ConditionResult",
      "ConditionTimestamp",
      "InactiveEnterTimestamp",
    ]),
    unitProperties(bus, state, "Service", ["Type", "RemainAfterExit", "Result"]),
    unlessRefused(managerProperty(bus, "SystemState")),
  ]);
  const since = millisecondsOf(unit.InactiveEnterTimestamp);
  const because = (cause: StopCause) => ({ cause, since });
  // One hung job keeps a host "starting" for good, so that excuses only a unit that has yet to run.
  const isBooting = (system === "initializing" || system === "starting") && since === null;
  if (state.hasJob || isBooting || system === "stopping") return because("queued");
  const wasSkipped = unit.ConditionResult === false && millisecondsOf(unit.ConditionTimestamp) !== null;
  if (wasSkipped || service.Result === "exec-condition") return because("condition");
  if (service.Type === "oneshot" && service.RemainAfterExit !== true) return because("finished");
  const isWanted = isEnabled && (await isAnyActive(bus, [unit.WantedBy, unit.RequiredBy]));
  return because(isWanted ? "stopped" : "not enabled");
}
