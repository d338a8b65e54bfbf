import type { Host } from "../../host/host.ts";
import type { Finding } from "../../model/finding.ts";
import type { ViewContext } from "../../model/source.ts";
import { requireJournal } from "../../probes/journal.ts";
import { requireOwnHardware } from "../../probes/machine/hardware.ts";
import { faultIn, type KernelFault, readKernelErrors } from "../../probes/machine/kernel-log.ts";
import { uptimeSeconds } from "../../probes/machine/system.ts";
import { DAY_MS, formatAge } from "../../render/time.ts";
import { counted } from "../../render/units.ts";
import { groupBy } from "../../util/lists.ts";

export interface LoggedFault extends KernelFault {
  count: number;
  /** When it was last logged, in milliseconds since the epoch. */
  time: number;
  /** It was before this boot, or on a disk that has been taken out. */
  isPast: boolean;
}

const KINDS: Record<KernelFault["kind"], [words: string, severity: Finding["severity"]]> = {
  io: ["an I/O error", "critical"],
  filesystem: ["a filesystem error", "critical"],
  "machine-check": ["an uncorrected hardware error", "critical"],
  "hung-task": ["a hung task", "warning"],
  lockup: ["a stuck CPU", "warning"],
  oops: ["a crash in its own code", "critical"],
};

export const section = "kernel";
export const cacheSeconds = 900;

export function cacheTriggers(host: Host): null {
  requireOwnHardware(host);
  requireJournal(host);
  return null;
}

const subjectOf = ({ kind, device }: KernelFault) => (device ? `${kind}:${device}` : kind);

export async function collect(host: Host): Promise<LoggedFault[]> {
  cacheTriggers(host);
  const bootedAt = host.now() - (uptimeSeconds(host) ?? Infinity) * 1000;
  const faults = (await readKernelErrors(host, host.now() - DAY_MS)).flatMap(({ time, message }) => {
    const fault = faultIn(message);
    return fault ? { ...fault, time } : [];
  });
  return [...groupBy(faults, subjectOf).values()].flatMap(([last, ...earlier]) => {
    if (!last) return [];
    const isGone = last.device !== null && !host.files.exists(`/sys/class/block/${last.device}`);
    return { ...last, count: earlier.length + 1, isPast: isGone || last.time < bootedAt };
  });
}

export function alerts(faults: LoggedFault[], _: unknown, { now }: ViewContext): Finding[] {
  return faults
    .filter(({ time }) => now - time < DAY_MS)
    .map((fault) => {
      const { kind, device, count, time, isPast } = fault;
      const [words, severity] = KINDS[kind];
      return {
        id: `kernel:${subjectOf(fault)}`,
        severity: isPast ? "warning" : severity,
        message: `the kernel logged ${words}${device ? ` on ${device}` : ""} ${formatAge(time, now)}`,
        detail: `${counted(count, "time")} in 24 hours`,
        next: "journalctl -e -p err _TRANSPORT=kernel",
        since: time,
      };
    });
}
