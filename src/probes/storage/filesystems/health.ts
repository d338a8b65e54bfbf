import type { SystemFiles } from "../../../host/files.ts";

export interface Ext4Errors {
  /** The kernel's name for the device, such as `sda1` or `dm-0`. */
  device: string;
  count: number;
  /** In milliseconds since the epoch. */
  lastAt: number | null;
}

export interface BtrfsHealth {
  /** The kernel's names for the disks that it was mounted with. */
  devices: string[];
  disks: number;
  missing: number;
  /** Of all kinds and on all disks, since the counters were last reset. */
  errors: number;
  /** Whether a redundant filesystem holds chunks of which there is no copy on another disk. */
  hasSingleChunks: boolean;
}

const EXT4 = "/sys/fs/ext4";
const BTRFS = "/sys/fs/btrfs";

/** The mounted ext2, ext3 and ext4 filesystems whose superblock records errors. */
export function ext4Errors(files: SystemFiles): Ext4Errors[] {
  return files.list(EXT4).flatMap((device) => {
    const count = files.readNumber(`${EXT4}/${device}/errors_count`);
    if (!count) return [];
    const seconds = files.readNumber(`${EXT4}/${device}/last_error_time`);
    return { device, count, lastAt: seconds ? seconds * 1000 : null };
  });
}

/** Writes to a degraded mirror make such chunks, and they stay after the disk is replaced. */
function hasSingleChunks(files: SystemFiles, folder: string): boolean {
  const isMixed = (kind: string) => {
    const profiles = `${folder}/allocation/${kind}`;
    // A profile's folder stays after its last chunk has gone.
    const holds = (file: string) => (files.readNumber(`${profiles}/${file}`) ?? 0) > 0;
    return (
      (holds("single/used_bytes") || holds("dup/used_bytes")) &&
      files.list(profiles).some((name) => /^raid[156]/.test(name) && holds(`${name}/total_bytes`))
    );
  };
  // A conversion has both profiles until it ends.
  return ["data", "metadata"].some(isMixed) && files.readValue(`${folder}/exclusive_operation`) !== "balance";
}

function readBtrfs(files: SystemFiles, folder: string): BtrfsHealth {
  const devices = files.list(`${folder}/devices`);
  const members = files.list(`${folder}/devinfo`).map((id) => `${folder}/devinfo/${id}`);
  const counters = members.flatMap((member) => files.read(`${member}/error_stats`)?.match(/\d+$/gm) ?? []);
  const flagged = members.filter((member) => files.readNumber(`${member}/missing`) === 1);
  // A disk that is pulled from a mounted filesystem is not flagged, but its link leads nowhere.
  const pulled = devices.filter((name) => !files.exists(`${folder}/devices/${name}`));
  const disks = members.length || devices.length;
  return {
    devices,
    disks,
    missing: flagged.length + pulled.length,
    errors: counters.reduce((sum, counter) => sum + Number(counter), 0),
    hasSingleChunks: disks > 1 && hasSingleChunks(files, folder),
  };
}

/** The folder in sysfs of each mounted btrfs. */
export function btrfsFolders(files: SystemFiles): string[] {
  return files.list(BTRFS).flatMap((name) => (/^[\da-f-]{36}$/.test(name) ? `${BTRFS}/${name}` : []));
}

export function btrfsHealth(files: SystemFiles): BtrfsHealth[] {
  return btrfsFolders(files).map((folder) => readBtrfs(files, folder));
}

export interface Ext4Error {
  time: number;
  /** The kernel's function that met it. */
  place: string | null;
  inode: number | null;
}

/** The superblock keeps the first and the last error across boots. */
export function ext4Error(files: SystemFiles, device: string, which: "first" | "last"): Ext4Error | null {
  const prefix = `${EXT4}/${device}/${which}_error`;
  const seconds = files.readNumber(`${prefix}_time`);
  if (!seconds) return null;
  const inode = files.readNumber(`${prefix}_ino`) || null;
  return { time: seconds * 1000, place: files.readValue(`${prefix}_func`), inode };
}

export interface BtrfsMember {
  id: string;
  isMissing: boolean;
  /** The counters that are not 0, as `read_errs 3`. */
  errors: string[];
}

/** The disks of the btrfs that is on `device`: by their names, and by btrfs's own numbers. */
export function btrfsMembers(
  files: SystemFiles,
  device: string,
): { devices: string[]; members: BtrfsMember[] } | null {
  const folder = files
    .list(BTRFS)
    .map((id) => `${BTRFS}/${id}`)
    .find((each) => files.list(`${each}/devices`).includes(device));
  if (!folder) return null;
  const members = files.list(`${folder}/devinfo`).map((id) => ({
    id,
    isMissing: files.readNumber(`${folder}/devinfo/${id}/missing`) === 1,
    errors: [...(files.read(`${folder}/devinfo/${id}/error_stats`)?.match(/^\w+ [1-9]\d*$/gm) ?? [])],
  }));
  return { devices: files.list(`${folder}/devices`), members };
}
