import type { Host } from "../../host/host.ts";
import { type Finding, finding } from "../../model/finding.ts";
import type { CollectContext } from "../../model/source.ts";

/** A mail server that restarts is no fault. */
const FAILURES_TO_ALERT = 3;

export const section = "notify";

/** The deliveries that have failed in a row. */
export async function collect(host: Host, _: unknown, { config }: CollectContext): Promise<number> {
  return config.notify
    ? (await import("../../probes/services/notify-record.ts")).readNotifyRecord(host).failures
    : 0;
}

export function alerts(failures: number): Finding[] {
  return finding("notify:delivery", failures >= FAILURES_TO_ALERT ? "warning" : "ok", () => ({
    message: "notifications are not being delivered",
    // What the command printed may hold a password.
    detail: `${failures} tries have failed`,
    next: "sysstatus sample --test-notify",
  }));
}
