import { Absent } from "../../host/errors.ts";
import { type Host, isSystemdRunning, requireLinux } from "../../host/host.ts";
import type { Nameable } from "../../model/display-name.ts";
import type { Finding } from "../../model/finding.ts";
import type { CollectContext } from "../../model/source.ts";
import { isContainer } from "../../probes/machine/guest.ts";
import { readSystem } from "../../probes/machine/system.ts";
import { queuedUnits, withManager } from "../../probes/services/systemd.ts";
import { type FstabEntry, hasOption, isOnRequest, readFstab, realPath } from "../../probes/storage/fstab.ts";
import { mountPointOf } from "../../util/mount-unit.ts";
import { shellOperands } from "../../util/shell.ts";
import type { CheckOptions } from "../check.ts";
import { spaceOptions } from "./disk-space.ts";
import { mountTrouble } from "./mount-trouble.ts";
import { allOwnMounts, mountLabel, withMountNames } from "./own-mounts.ts";

export interface AbsentMount extends Nameable {
  mount: string;
  /** The host boots without it. */
  nofail: boolean;
}

const KERNEL_PLACES = ["/proc/", "/sys/", "/dev/"];
const DEVICE = /^(?:\/dev\/|(?:PART)?(?:UUID|LABEL)=)/;
/** How long a boot may take to mount everything, where systemd cannot say what it is still at. */
const BOOT_SECONDS = 180;
/** A job can wait for ever, as for a passphrase that nobody types. */
const LONGEST_JOB_SECONDS = 900;

function isMountedAtBoot(entry: FstabEntry): boolean {
  // cloud-init lists a scratch disk, which many sizes of instance lack.
  const isScratch = entry.mountPoint === "/mnt" && entry.options.includes("comment=cloudconfig");
  return !isScratch && !hasOption(entry, "noauto", "auto") && !isOnRequest(entry);
}

/** Tells whether a mount is still on its way. A boot ends without waiting for those that are `nofail`. */
async function stillMounting(host: Host): Promise<(point: string) => boolean> {
  // A container may see its host's uptime.
  const uptime = isContainer(host.files) ? null : readSystem(host).uptime_seconds;
  if ((uptime ?? 0) > LONGEST_JOB_SECONDS) return () => false;
  const queued = await withManager(host, "system", queuedUnits).catch(() => null);
  if (queued === null) return () => (uptime ?? Infinity) < BOOT_SECONDS;
  const points = queued.filter((unit) => unit.endsWith(".mount")).map(mountPointOf);
  return (point) => points.includes(point);
}

/** An image brings along the fstab of the machine that it was made for. systemd skips its devices too. */
function appliesHere(host: Host, { source }: FstabEntry): boolean {
  return !isContainer(host.files) || (isSystemdRunning(host) && !DEVICE.test(source));
}

export const section = "storage";
export const refresh = "disks";

export async function collect(host: Host, _: CheckOptions, context: CollectContext): Promise<AbsentMount[]> {
  requireLinux(host);
  const mounted = new Set(host.mounts.all.map(({ mountPoint }) => mountPoint));
  if (!mounted.has("/")) throw new Absent("the root is no mount, as in a chroot");
  const excluded = [...KERNEL_PLACES, ...spaceOptions(context).exclude_prefixes];
  const absent = readFstab(host)
    .filter((entry) => !mounted.has(entry.mountPoint) && isMountedAtBoot(entry) && appliesHere(host, entry))
    .filter(({ mountPoint }) => !excluded.some((prefix) => mountPoint.startsWith(prefix)))
    .map((entry) => ({ entry, point: realPath(host, entry.mountPoint) }))
    .filter(({ point }) => !mounted.has(point));
  if (absent.length === 0) return [];
  const isOnItsWay = await stillMounting(host);
  const overdue = absent
    .filter(({ point }) => !isOnItsWay(point))
    .map(({ entry }) => ({ mount: entry.mountPoint, nofail: entry.options.includes("nofail") }));
  return withMountNames(overdue, allOwnMounts(context.config));
}

export function alerts(absent: AbsentMount[]): Finding[] {
  return absent.map(({ mount, display_name, nofail }) => ({
    id: `mount:${mount}`,
    sameAs: mountTrouble(mount),
    severity: nofail ? "warning" : "critical",
    message: `${mountLabel({ mount, display_name })} is not mounted`,
    detail: "/etc/fstab lists it",
    next: `mount ${shellOperands(mount)}`,
  }));
}
