// The lines of fstab that would send a boot into emergency mode, by the rules of systemd's fstab generator.

import { type Host, isSystemdRunning } from "../../host/host.ts";
import { isNetworkType } from "../../host/mounts.ts";
import { firstOfEach } from "../../util/lists.ts";
import { mountPointOf } from "../../util/mount-unit.ts";
import { isContainer } from "../machine/guest.ts";
import { deviceAt, devicesUnder } from "./block-devices.ts";
import { type CrypttabEntry, volumesAtBoot } from "./crypttab.ts";
import { type FstabEntry, hasOption, isOnRequest, readFstab } from "./fstab.ts";
import { nodeOf } from "./mount-source.ts";

export interface MissingDisk {
  mount: string;
  /** The file that names the device. */
  table: "/etc/fstab" | "/etc/crypttab";
  source: string;
}

export interface BootDisks {
  missing: MissingDisk[];
  /** The mounts whose device may lie inside a volume that is locked now, and that the boot would unlock. */
  hidden: string[];
}

const MOST_DISKS = 50;

const unquoted = (source: string) => source.replace(/='(.*)'$/, "=$1");

/** The device or the image file that a source names; null for a share, a dataset and the like. */
export function pathOfSource(source: string): string | null {
  return nodeOf(unquoted(source)) ?? (/^\/[^/]/.test(source) ? source : null);
}

export function isSourceAbsent(host: Host, source: string): boolean {
  const path = pathOfSource(source);
  return path !== null && !host.mayHang(path) && !host.files.exists(path);
}

/** Only a filesystem on a device or an image needs its source. systemd creates that of a bind mount. */
export function lacksSource(host: Host, { source, type, options }: FstabEntry): boolean {
  const isNameOnly = /^(?:none|tmpfs|ramfs|overlay|9p|virtiofs|vboxsf|fuse(?:\..*)?|mergerfs)$/.test(type);
  if (isNameOnly || isNetworkType(type) || options.some((each) => /^r?bind$/.test(each))) return false;
  // bcachefs lists its devices with colons between them.
  return source.split(/:(?=\/dev\/)/).some((each) => isSourceAbsent(host, each));
}

/** Missing swap or a missing share delays a boot, but only what local-fs.target requires can stop it. */
function isNeeded(entry: FstabEntry): boolean {
  // The kernel's command line names the root.
  if (entry.mountPoint === "/" || entry.options.includes("_netdev") || isNetworkType(entry.type))
    return false;
  if (hasOption(entry, "nofail", "fail")) return false;
  if (entry.options.includes("x-systemd.required-by=local-fs.target")) return true;
  return !hasOption(entry, "noauto", "auto") && !isOnRequest(entry);
}

function neededEntries(host: Host): FstabEntry[] {
  // The admin's own unit, or a mask, takes the place of a line.
  const units = host.files.list("/etc/systemd/system").filter((name) => name.endsWith(".mount"));
  const replaced = new Set(units.map(mountPointOf));
  return firstOfEach(readFstab(host), ({ mountPoint }) => mountPoint).filter(
    (entry) => isNeeded(entry) && !replaced.has(entry.mountPoint),
  );
}

const mapperOf = ({ name }: CrypttabEntry) => `/dev/mapper/${name}`;

function liesOn({ files }: Host, { source }: FstabEntry, volume: CrypttabEntry): boolean {
  if (source === mapperOf(volume)) return true;
  const [own, mapped] = [pathOfSource(source) ?? "", mapperOf(volume)].map((node) => deviceAt(files, node));
  return Boolean(own && mapped && devicesUnder(files, own).includes(mapped));
}

export function readBootDisks(host: Host): BootDisks {
  const { files } = host;
  const isTurnedOff = /(?:^| )fstab=(?:no|0|false|off)\b/.test(files.read("/proc/cmdline") ?? "");
  // In a container, systemd skips the lines that name devices.
  if (!isSystemdRunning(host) || isContainer(files) || isTurnedOff) return { missing: [], hidden: [] };
  const volumes = volumesAtBoot(host);
  const lost = volumes.filter(({ source }) => isSourceAbsent(host, source));
  const locked = volumes.filter((volume) => !lost.includes(volume) && !files.exists(mapperOf(volume)));
  const { missing, hidden }: BootDisks = { missing: [], hidden: [] };
  for (const entry of neededEntries(host)) {
    const { mountPoint: mount, source } = entry;
    const volume = lost.find((each) => liesOn(host, entry, each));
    if (volume) missing.push({ mount, table: "/etc/crypttab", source: volume.source });
    else if (!lacksSource(host, entry) || locked.some((each) => source === mapperOf(each))) continue;
    else if (locked.length > 0) hidden.push(mount);
    else missing.push({ mount, table: "/etc/fstab", source });
  }
  return { missing: missing.slice(0, MOST_DISKS), hidden: hidden.slice(0, MOST_DISKS) };
}
