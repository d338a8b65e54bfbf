import { explainer } from "../explainer.ts";

export const SERVICES_EXPLAINERS = [
  explainer(
    ["unit", "user-unit"],
    "How and when it ended, which command failed, its restarts, and its last 10 log entries",
    () => import("./unit.ts"),
  ),
  explainer(
    ["frozen"],
    "The process that is stopped and any debugger that holds it, the ports whose queues are full, and its last 10 log entries",
    () => import("./frozen.ts"),
  ),
  explainer(
    ["descriptors"],
    "The process, its limit, what it has open most often, and its last 10 log entries",
    () => import("./descriptors.ts"),
  ),
  explainer(
    ["reload"],
    "How and when the reload failed, and its last 10 log entries",
    () => import("./reload.ts"),
  ),
  explainer(
    ["timer"],
    "Its schedule and service, and when it was stopped and last fired",
    () => import("./timer.ts"),
  ),
  explainer(
    ["job"],
    "When it began, what its processes wait in, and its last 10 log entries",
    () => import("./job.ts"),
  ),
  explainer(
    ["container", "project"],
    "How and when it ended, its restarts, the memory limit that it met, the output of a failed health check, and its last 8 log lines. For one that is missing, the containers that the engine has. For a missing project, the Compose projects that the engine has, with their directories.",
    () => import("./container.ts"),
  ),
  explainer(
    ["notify"],
    "Why the last delivery failed, and the changes that wait",
    () => import("./notify.ts"),
  ),
  explainer(["sample"], "The steps that fail, and in how many samples in a row", () => import("./sample.ts")),
  explainer(
    ["check"],
    "The five newest files that match, or the command and up to 20 more lines of its output. It is not run a second time.",
    () => import("./check.ts"),
  ),
  explainer(
    ["command"],
    "The command and its levels. It is not run a second time.",
    () => import("./command.ts"),
  ),
  explainer(["plugin"], "The plugin's file, and the names of its settings", () => import("./plugin.ts")),
];
