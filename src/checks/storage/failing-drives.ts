import { Absent } from "../../host/errors.ts";
import { type Host, requireLinux } from "../../host/host.ts";
import { type Finding, finding } from "../../model/finding.ts";
import type { CacheTriggers } from "../../model/source.ts";
import { isContainer } from "../../probes/machine/guest.ts";
import type { TrackedDrive } from "../../probes/storage/drive-history.ts";
import { driveNames } from "../../probes/storage/drive-names.ts";
import { counted } from "../../render/units.ts";
import { shellOperands } from "../../util/shell.ts";

/** The bits of NVMe's critical warning, from the lowest. */
const NVME_WARNINGS = [
  "few spare blocks left",
  "temperature out of range",
  "no longer reliable",
  "gone read-only",
  "power-loss protection failed",
  "persistent memory gone read-only",
];
const EXCUSES = {
  heat: "is outside its temperature range",
  wear: "has used up its rated writes",
  notice: "reports a warning",
};

export const section = "drives";

/** Asking more often would keep some disks from ever spinning down. */
export const cacheSeconds = 3600;

export function cacheTriggers(host: Host): CacheTriggers {
  requireLinux(host);
  const names = driveNames(host.files);
  if (names.length === 0 || isContainer(host.files)) throw new Absent("there are no drives");
  if (!host.findProgram("smartctl")) throw new Absent("smartctl is not installed");
  return { dropOnChange: "", refreshOnChange: names.join() };
}

export async function collect(host: Host): Promise<TrackedDrive[]> {
  return (await import("../../probes/storage/drive-history.ts")).trackDrives(host);
}

export function unknowns(drives: TrackedDrive[]): string[] {
  return drives.flatMap(({ device, reason }) => (reason === null ? [] : `${device}: ${reason}`));
}

function defectWords({ defects: { pending = 0, uncorrectable = 0 }, recent }: TrackedDrive): string[] {
  return [
    pending > 0 && counted(pending, "unreadable sector"),
    recent.uncorrectable > 0 && counted(uncorrectable, "uncorrectable error"),
    recent.reallocated > 0 && counted(recent.reallocated, "newly reallocated sector"),
  ].filter((words) => words !== false);
}

function driveFindings(drive: TrackedDrive): Finding[] {
  const { device, model, state, criticalWarning, excuse } = drive;
  const defects = defectWords(drive);
  const isFailing = state === "failed" && excuse === null;
  const lesser = defects.length > 0 ? "has media errors" : excuse && EXCUSES[excuse];
  const warnings = NVME_WARNINGS.filter((_, bit) => isFailing && criticalWarning & (1 << bit));
  return finding(`drive:${device}`, isFailing ? "critical" : lesser ? "warning" : "ok", () => ({
    message: `drive ${device} ${isFailing ? "is failing" : lesser}`,
    detail: [model, ...warnings, ...defects].filter(Boolean).join(", ") || null,
    next: `smartctl -x ${shellOperands(device)}`,
  }));
}

export function alerts(drives: TrackedDrive[]): Finding[] {
  return drives.flatMap(driveFindings);
}
