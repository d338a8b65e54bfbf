import { digest } from "../../host/digest.ts";
import { Absent, orNull } from "../../host/errors.ts";
import { realFiles, writeAtomically } from "../../host/files.ts";
import { type Host, requireLinux } from "../../host/host.ts";
import type { Finding } from "../../model/finding.ts";
import type { CacheTriggers } from "../../model/source.ts";
import { isContainer } from "../../probes/machine/guest.ts";
import { type Drive, driveNames, readDrive } from "../../probes/storage/smart.ts";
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
const TEMPERATURE_ALONE = 0b10;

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

/** A failing disk is no better for being asleep, so its last verdict stands until it gives another. */
function orLastFailure(host: Host, name: string, drive: Drive): Drive {
  if (!host.cacheDirectory) return drive;
  const identity = `${name} ${host.files.readValue(`/sys/block/${name}/device/wwid`)}`;
  const file = `${host.cacheDirectory}/drive-${digest(identity)}`;
  if (drive.state === "failed")
    orNull(() => writeAtomically(file, JSON.stringify({ version: 1, drive }), 0o600));
  if (drive.state === "passed") realFiles.remove(file);
  const stored = drive.state === "asleep" ? orNull(() => JSON.parse(realFiles.read(file) ?? "")) : null;
  return stored?.version === 1 ? stored.drive : drive;
}

export function collect(host: Host): Promise<Drive[]> {
  return Promise.all(
    driveNames(host.files).map(async (name) => orLastFailure(host, name, await readDrive(host, name))),
  );
}

export function unknowns(drives: Drive[]): string[] {
  return drives.flatMap(({ device, reason }) => (reason === null ? [] : `${device}: ${reason}`));
}

function failingDrive({ device, model, criticalWarning }: Drive): Finding {
  // That passes when the drive cools down.
  const isOnlyHot = criticalWarning === TEMPERATURE_ALONE;
  const warnings = NVME_WARNINGS.filter((_, bit) => criticalWarning & (1 << bit));
  return {
    id: `drive:${device}`,
    severity: isOnlyHot ? "warning" : "critical",
    message: `drive ${device} ${isOnlyHot ? "is outside its temperature range" : "is failing"}`,
    detail: [model, ...(isOnlyHot ? [] : warnings)].filter(Boolean).join(", ") || null,
    next: `smartctl -x ${shellOperands(device)}`,
  };
}

export function alerts(drives: Drive[]): Finding[] {
  return drives.filter(({ state }) => state === "failed").map(failingDrive);
}
