import { type Check, check } from "../check.ts";
import { crashRecord } from "./crash-record.ts";

export const SERVICES_CHECKS: Record<string, Check> = {
  failed_units: check(
    "Reports a failed systemd unit, whether services lists it or not.",
    "systemd",
    () => import("./failed-units.ts"),
    { startsFirst: true },
  ),
  stopped_units: check(
    "Reports a unit that services lists and that is enabled but stopped, or is required and does not run.",
    "systemd",
    () => import("./stopped-units.ts"),
    { startsFirst: true },
  ),
  crash_loops: check(
    "Reports any service that has crashed and been restarted more than twice in 5 minutes.",
    "systemd, the journal",
    () => import("./crash-loops.ts"),
    { startsFirst: true, sources: [crashRecord] },
  ),
  notifying: check(
    "Reports that the command of notify has failed three times in a row.",
    "The record of notifications",
    () => import("./notifying.ts"),
  ),
};
