import type { Host } from "../../../host/host.ts";
import { isNetworkType, type Mount, pathAndParents } from "../../../host/mounts.ts";
import { groupBy } from "../../../util/lists.ts";

/** Types that hold no data of their own. */
const VIRTUAL_TYPES = new Set(
  `autofs binder binfmt_misc bpf cgroup cgroup2 configfs cpuset debugfs devpts devtmpfs efivarfs functionfs fusectl
   hugetlbfs mqueue nfsd nsfs proc pstore resctrl rootfs rpc_pipefs securityfs selinuxfs sysfs tracefs xenfs
   fuse.gvfsd-fuse fuse.lxcfs fuse.portal fuse.vmware-vmblock`.split(/\s+/),
);

/** Types that are noise unless the system runs from one. */
const INCIDENTAL_TYPES =
  /^(?:tmpfs|ramfs|squashfs|erofs|composefs|overlay|aufs|fuse\.(?:snapfuse|squashfuse.*|fuse-overlayfs|.*\.AppImage))$/;

/** What Proxmox, WSL and Docker Desktop mount for internal use. A disk from `wsl --mount` does not match. */
const INTERNAL_MOUNT_POINTS =
  /^\/(?:etc\/pve$|(?:usr\/lib\/wsl|mnt\/wslg|Docker\/host)(?:\/|$)|mnt\/wsl\/(?:docker|rancher)-desktop)/;

export function isReadOnly(mount: Mount): boolean {
  return mount.mountOptions.includes("ro") || isSuperblockReadOnly(mount);
}

export function isSuperblockReadOnly({ superblockOptions }: Mount): boolean {
  return superblockOptions.includes("ro") || superblockOptions.includes("emergency_ro");
}

/** Leaves out mounts that another covers: asking about their path would measure the one on top. */
export function visibleMounts(mounts: readonly Mount[]): Mount[] {
  const byId = new Map(mounts.map((mount) => [mount.id, mount]));
  const restsOn = (mount: Mount, base: Mount) => {
    let parent = byId.get(mount.parentId);
    for (let steps = 0; parent && parent !== base && steps < 64; steps++) parent = byId.get(parent.parentId);
    return parent === base;
  };
  const visible = new Map<string, Mount>();
  for (const mount of mounts.toReversed()) {
    const paths = mount.mountPoint === "/" ? ["/"] : [...pathAndParents(mount.mountPoint)];
    const isCovered = paths.some((path) => {
      const later = visible.get(path);
      return later !== undefined && !restsOn(mount, later);
    });
    if (!isCovered) visible.set(mount.mountPoint, mount);
  }
  return [...visible.values()];
}

function holdsData(mount: Mount, host: Host): boolean {
  if (VIRTUAL_TYPES.has(mount.type) || INTERNAL_MOUNT_POINTS.test(mount.mountPoint)) return false;
  if (mount.mountPoint === "/") return true;
  if (INCIDENTAL_TYPES.test(mount.type)) return false;
  // The kernel lets nobody else, root included, look into a user's private FUSE mount.
  const owner = mount.superblockOptions.find((option) => option.startsWith("user_id="));
  return !owner || owner === `user_id=${host.uid}` || mount.superblockOptions.includes("allow_other");
}

/** Container engines bind single files, such as /etc/hosts, from the host's disk. */
function isSingleFile(mount: Mount, host: Host): boolean {
  if (mount.root === "/" || host.mounts.isBehindBlockingMount(mount.mountPoint)) return false;
  return host.files.stat(mount.mountPoint)?.isDirectory() === false;
}

function filesystemIdentity(mount: Mount): string {
  if (mount.type === "btrfs") return `btrfs ${mount.source}`;
  // Two exports of one server can share a device number.
  return isNetworkType(mount.type) ? `${mount.deviceId} ${mount.source}` : mount.deviceId;
}

/** Of several mounts of one filesystem, the one that people know it by. */
export function bestMount(mounts: readonly Mount[]): Mount {
  const cost = (mount: Mount) =>
    (isReadOnly(mount) ? 2e6 : 0) +
    (mount.root === "/" || mount.mountPoint === "/" ? 0 : 1e6) +
    mount.mountPoint.length;
  return mounts.reduce((best, mount) => (cost(mount) < cost(best) ? mount : best));
}

export function includedMounts(host: Host, excludedPrefixes: readonly string[]): Mount[] {
  return host
    .once(visibleMounts, () => visibleMounts(host.mounts.all))
    .filter(({ mountPoint }) => !excludedPrefixes.some((prefix) => mountPoint.startsWith(prefix)));
}

/** One mount for each real filesystem. Excluded mounts are not touched. */
export function interestingMounts(host: Host, excludedPrefixes: readonly string[]): Mount[] {
  const candidates = includedMounts(host, excludedPrefixes).filter((mount) => holdsData(mount, host));
  return [...groupBy(candidates, filesystemIdentity).values()].flatMap((mounts) => {
    const best = bestMount(mounts);
    if (!isSingleFile(best, host)) return best;
    const directories = mounts.filter((mount) => !isSingleFile(mount, host));
    return directories.length > 0 ? bestMount(directories) : [];
  });
}
