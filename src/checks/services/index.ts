import { type Check, check, sampledCheck } from "../check.ts";
import { crashRecord } from "./crash-record.ts";

export const SERVICES_CHECKS: Record<string, Check> = {
  failed_units: check(
    "Reports any systemd unit that has failed.",
    "systemd",
    () => import("./failed-units.ts"),
    { startsFirst: true },
  ),
  stopped_units: check(
    "Reports a unit of the services section that is enabled but stopped, or is required and does not run.",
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
  enabled_services: sampledCheck(
    "Reports any service that should run and does not, even if the config does not name it.",
    "systemd",
    () => import("./enabled-services.ts"),
  ),
  restart_loops: sampledCheck(
    "Reports a service that keeps ending at once with exit code 0 and being restarted.",
    "systemd, the journal",
    () => import("./restart-loops.ts"),
  ),
  failed_reloads: sampledCheck(
    "Reports a running service whose last reload failed.",
    "systemd",
    () => import("./failed-reloads.ts"),
  ),
  frozen_services: sampledCheck(
    "Reports a service whose main process is stopped, or whose TCP port has a full queue, in two samples.",
    "`/proc`, `ss`",
    () => import("./frozen-services.ts"),
  ),
  descriptors: sampledCheck(
    "Reports a service with a process that has used 95% of its file descriptors in two samples.",
    "`/proc`",
    () => import("./descriptors.ts"),
  ),
  stopped_timers: sampledCheck(
    "Reports a repeating timer that is enabled but not started.",
    "systemd",
    () => import("./stopped-timers.ts"),
  ),
  hung_jobs: sampledCheck(
    "Reports a timer's job that is idle after three of its periods, and at least a day.",
    "systemd, `/proc`",
    () => import("./hung-jobs.ts"),
  ),
  sampling: sampledCheck(
    "Reports a step of sysstatus sample that keeps failing.",
    "The cache directory",
    () => import("./sampling.ts"),
  ),
  notifying: check(
    "Reports that a notification could not be delivered three times in a row.",
    "The record of notifications",
    () => import("./notifying.ts"),
  ),
};
