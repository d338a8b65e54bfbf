import type { Host } from "../../host/host.ts";
import type { Finding } from "../../model/finding.ts";
import type { ViewContext } from "../../model/source.ts";
import { requireJournal } from "../../probes/journal.ts";
import { requireOwnHardware } from "../../probes/machine/hardware.ts";
import { DAY_MS, formatAge } from "../../render/time.ts";
import { counted } from "../../render/units.ts";
import type { FaultSummary } from "./kernel-log-summary.ts";

export const section = "kernel";
export const cacheSeconds = 900;

export function cacheTriggers(host: Host): null {
  requireOwnHardware(host);
  requireJournal(host);
  return null;
}

export async function collect(host: Host): Promise<FaultSummary[]> {
  cacheTriggers(host);
  return (await import("./kernel-log-summary.ts")).summariseFaults(host);
}

export function alerts(faults: FaultSummary[], _: unknown, { now }: ViewContext): Finding[] {
  return faults
    .filter(({ time }) => now - time < DAY_MS)
    .map(({ words, count, isCountCut, time, ...rest }) => ({
      ...rest,
      message: `the kernel logged ${words} ${formatAge(time, now)}`,
      detail: `${isCountCut ? "at least " : ""}${counted(count, "time")} in 24 hours`,
      since: time,
    }));
}
