import path from "node:path";
import type { Host } from "../../host/host.ts";
import { isNetworkType, type Mount, unescapeOctal } from "../../host/mounts.ts";
import type { Filesystem, Usage } from "./filesystem.ts";
import { isReadOnly, isSuperblockReadOnly } from "./select.ts";

/** These have no inode table to run out of, and report any number. */
const MADE_UP_INODES = /^(?:fuse\.(?!mergerfs|glusterfs)|(?:fuse|vboxsf|prl_fs|ceph|9p)$)/;
const NEVER_WRITABLE = /^(?:squashfs|erofs|composefs|overlay|iso9660|udf|cramfs|romfs)$/;

/** The mount's directory in sysfs. btrfs has a made-up device number, so it goes by the device's name. */
export function blockDeviceOf(
  host: Host,
  { deviceId, source }: Pick<Mount, "deviceId" | "source">,
): string | null {
  if (!deviceId.startsWith("0:")) return `/sys/dev/block/${deviceId}`;
  if (!/^\/dev\/[\w/.:+-]+$/.test(source) || source.includes("..")) return null;
  return `/sys/class/block/${path.basename(host.files.resolve(source) ?? source)}`;
}

function diskType(host: Host, mount: Mount): Filesystem["disk_type"] {
  if (isNetworkType(mount.type)) return "Net";
  const device = blockDeviceOf(host, mount);
  if (!device) return null;
  // A partition has no queue of its own; its disk, one directory up, does.
  const rotational =
    host.files.readNumber(`${device}/queue/rotational`) ??
    host.files.readNumber(`${device}/../queue/rotational`);
  return rotational === null ? null : rotational ? "HDD" : "SSD";
}

function writableInFstab(host: Host): Set<string> {
  return host.once(writableInFstab, () => {
    const entries = (host.files.read("/etc/fstab") ?? "").split("\n").map((line) => line.trim().split(/\s+/));
    const writable = entries.filter(
      ([source, , , options]) => !source?.startsWith("#") && options && !options.split(",").includes("ro"),
    );
    return new Set(writable.map(([, mountPoint = ""]) => unescapeOctal(mountPoint)));
  });
}

/** After an error the kernel makes the filesystem read-only and leaves the mount's own flag as it was. */
function hasGoneReadOnly(host: Host, mount: Mount): boolean {
  if (!isSuperblockReadOnly(mount) || NEVER_WRITABLE.test(mount.type)) return false;
  return mount.mountOptions.includes("rw") || writableInFstab(host).has(mount.mountPoint);
}

export function describeMount(host: Host, mount: Mount, usage: Usage): Filesystem {
  return {
    mount: mount.mountPoint,
    device: mount.source,
    fs_type: mount.type,
    disk_type: diskType(host, mount),
    ...usage,
    inodes_used_ratio: MADE_UP_INODES.test(mount.type) ? null : usage.inodes_used_ratio,
    read_only: isReadOnly(mount),
    gone_read_only: hasGoneReadOnly(host, mount),
  };
}

export function describeAbsent(mount: string, usage: Usage): Filesystem {
  return {
    mount,
    device: null,
    fs_type: null,
    disk_type: null,
    ...usage,
    read_only: null,
    gone_read_only: false,
  };
}
