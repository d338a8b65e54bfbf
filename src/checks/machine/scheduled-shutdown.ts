import type { Host } from "../../host/host.ts";
import type { Finding } from "../../model/finding.ts";
import type { ViewContext } from "../../model/source.ts";
import { type ScheduledShutdown, scheduledShutdown } from "../../probes/machine/logind.ts";
import { formatDateTime, formatRoughDuration } from "../../render/time.ts";
import type { CheckOptions } from "../check.ts";

/** A record that is this far behind was left by a shutdown that did not take place. */
const STALE_MS = 10 * 60_000;

export const section = "shutdown";

export function collect(host: Host): ScheduledShutdown | null {
  return scheduledShutdown(host);
}

export function alerts(
  planned: ScheduledShutdown | null,
  _: CheckOptions,
  { now, display }: ViewContext,
): Finding[] {
  if (planned === null || planned.mode.startsWith("dry-") || planned.time < now - STALE_MS) return [];
  const { mode, time } = planned;
  const event = /reboot|kexec/.test(mode) ? "reboot" : "shutdown";
  return [
    {
      id: "shutdown:scheduled",
      severity: "warning",
      message: `a ${event} is scheduled for ${formatDateTime(new Date(time), now, display)}`,
      detail: time > now ? `in ${formatRoughDuration((time - now) / 1000)}` : "it is due now",
      next: "shutdown -c",
    },
  ];
}
