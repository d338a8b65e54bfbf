import { orNull } from "../../host/errors.ts";
import type { Host } from "../../host/host.ts";
import { type Finding, finding } from "../../model/finding.ts";
import { readFailedSteps } from "../../probes/services/failed-steps.ts";
import { readNotifyRecord } from "../../probes/services/notify-record.ts";

/** A sample makes this check before its steps, so the alert comes with the third failure. */
const EARLIER_FAILURES = 2;

export const section = "sample";

/** The purposes of the steps that keep failing. A delivery that fails has an alert of its own. */
export function collect(host: Host): string[] {
  return Object.entries(readFailedSteps(host))
    .filter(([, count]) => count >= EARLIER_FAILURES)
    .map(([step]) => step)
    .filter((step) => step !== "notify" || !orNull(() => readNotifyRecord(host).failures));
}

export function confirm(host: Host): string[] {
  return collect(host);
}

export function alerts([first, ...others]: string[]): Finding[] {
  return finding("sample:steps", first ? "warning" : "ok", () => ({
    message: `sysstatus sample cannot ${first}`,
    // The reason may quote a private file.
    detail: others.length > 0 ? `nor ${others.join(", nor ")}` : "it has failed several times in a row",
    next: "sysstatus sample",
  }));
}
