import { isRiskyToRestart } from "../../probes/services/risky-units.ts";
import { shellOperands } from "../../util/shell.ts";
import { statusCommand } from "./failed-units.ts";

/** A unit that could cut off the admin or the containers is only shown. */
export function controlCommand(verb: "start" | "restart", unit: string, user = false): string {
  if (isRiskyToRestart(unit)) return statusCommand({ unit, user });
  return `systemctl ${user ? "--user " : ""}${verb} ${shellOperands(unit)}`;
}
