import path from "node:path";
import type { Host } from "../../../host/host.ts";
import { isNetworkType, type Mount } from "../../../host/mounts.ts";
import { naturalOrder } from "../../../util/lists.ts";
import { hasOption, readFstab } from "../fstab.ts";
import type { Filesystem, Usage } from "./filesystem.ts";
import { measure } from "./measure.ts";
import { isReadOnly, isSuperblockReadOnly } from "./select.ts";

/** These have no inode table to run out of, and report any number. */
const NO_INODE_TABLE = /^(?:fuse\.(?!mergerfs|glusterfs)|(?:fuse|vboxsf|prl_fs|ceph|9p|zfs)$)/;
const NEVER_WRITABLE = /^(?:squashfs|erofs|composefs|overlay|iso9660|udf|cramfs|romfs)$/;
/** Their free space is shared with a hypervisor or a pool. */
const SHARED_SPACE_TYPES = /^(?:zfs|9p|virtiofs|vboxsf|prl_fs)$/;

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

function isWritableInFstab(host: Host, { mountPoint }: Mount): boolean {
  return readFstab(host).some((entry) => entry.mountPoint === mountPoint && !hasOption(entry, "ro", "rw"));
}

/** After an error the kernel makes the filesystem read-only and leaves the mount's own flag as it was. */
function hasGoneReadOnly(host: Host, mount: Mount): boolean {
  if (!isSuperblockReadOnly(mount) || NEVER_WRITABLE.test(mount.type)) return false;
  return mount.mountOptions.includes("rw") || isWritableInFstab(host, mount);
}

/** What is read-only here may be written elsewhere: through another mount, on its server, or by `zfs receive`. */
function canFill(host: Host, mount: Mount): boolean {
  if (!isReadOnly(mount) || hasGoneReadOnly(host, mount)) return true;
  const isSnapshot = mount.type === "zfs" && mount.source.includes("@");
  if (isSnapshot || NEVER_WRITABLE.test(mount.type)) return false;
  return !isSuperblockReadOnly(mount) || isNetworkType(mount.type) || SHARED_SPACE_TYPES.test(mount.type);
}

/** The space that one more kernel would take in a /boot of its own: as much as the last one, with its initrd. */
function nextKernelBytes(host: Host, { mountPoint }: Mount, { used_ratio }: Usage): number | null {
  // With more free than used, whatever is there fits once more.
  if (mountPoint !== "/boot" || (used_ratio ?? 0) < 0.5 || host.mounts.isBehindBlockingMount("/boot"))
    return null;
  const names = host.files.list("/boot");
  const newest = names
    .flatMap((name) => /^vmlinu[xz]-(?!0-rescue)(\d.*)$/.exec(name)?.[1] ?? [])
    .sort(naturalOrder)
    .at(-1);
  if (newest === undefined) return null;
  return names
    .filter((name) => name.endsWith(`-${newest}`) || name.endsWith(`-${newest}.img`))
    .reduce((sum, name) => sum + (host.files.stat(`/boot/${name}`)?.size ?? 0), 0);
}

export function describeMount(host: Host, mount: Mount, usage: Usage): Filesystem {
  return {
    mount: mount.mountPoint,
    device: mount.source,
    fs_type: mount.type,
    disk_type: diskType(host, mount),
    ...usage,
    inodes_used_ratio: NO_INODE_TABLE.test(mount.type) ? null : usage.inodes_used_ratio,
    read_only: isReadOnly(mount),
    gone_read_only: hasGoneReadOnly(host, mount),
    can_fill: canFill(host, mount),
    next_kernel_bytes: nextKernelBytes(host, mount, usage),
  };
}

export async function describeMounts(host: Host, mounts: Mount[]): Promise<Filesystem[]> {
  const usageOf = await measure(host, mounts);
  return mounts.map((mount) => describeMount(host, mount, usageOf(mount)));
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
    can_fill: true,
    next_kernel_bytes: null,
  };
}
