import type { SystemFiles } from "../../host/files.ts";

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

export function btrfsHealth(files: SystemFiles): BtrfsHealth[] {
  const ids = files.list(BTRFS).filter((name) => /^[\da-f-]{36}$/.test(name));
  return ids.map((id) => readBtrfs(files, `${BTRFS}/${id}`));
}
