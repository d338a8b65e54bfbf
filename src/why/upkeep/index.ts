import { explainer } from "../explainer.ts";

export const UPKEEP_EXPLAINERS = [
  explainer(
    ["certificate"],
    "Its issuer, names and dates, [whether its renewal runs](#renewal-of-certificates), and how that last ended",
    () => import("./certificate.ts"),
  ),
  explainer(
    ["updates"],
    "Up to 40 packages with their versions, security updates first",
    () => import("./updates.ts"),
  ),
  explainer(
    ["packages"],
    "The half-installed packages and the ends of dpkg's and apt's logs; for old lists, the timer and setting that should fetch them",
    () => import("./packages.ts"),
  ),
  explainer(
    ["reboot"],
    "The running kernel and the one that would boot, the packages that asked, and who is logged in",
    () => import("./reboot.ts"),
  ),
  explainer(["at-reboot"], "What the [reboot check](reboot.md) saw", () => import("./at-reboot.ts")),
  explainer(
    ["libraries"],
    "Each service, with the replaced files that it still runs",
    () => import("./libraries.ts"),
  ),
  explainer(
    ["release"],
    "Where the end date comes from, and the releases since",
    () => import("./release.ts"),
  ),
  explainer(["cron"], "The file's owner and mode, and the jobs that do not run", () => import("./cron.ts")),
  explainer(
    ["mail"],
    "The oldest mail, and the server's reasons for not delivering",
    () => import("./mail.ts"),
  ),
  explainer(["held"], "Each held package that has a security update", () => import("./held.ts")),
  explainer(
    ["source"],
    "Where the source is defined, and when its release file and its key expire",
    () => import("./source.ts"),
  ),
];
