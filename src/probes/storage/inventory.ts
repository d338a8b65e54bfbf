import type { SystemFiles } from "../../host/files.ts";
import type { Host } from "../../host/host.ts";
import { isNetworkType, type Mount, pathAndParents, unescapeOctal } from "../../host/mounts.ts";
import { firstOfEach } from "../../util/lists.ts";
import { mountPointOf } from "../../util/mount-unit.ts";
import { fairShare, type Item, type Listing } from "../changes/item.ts";
import { isContainer } from "../machine/guest.ts";
import { bootLinks } from "../services/boot-units.ts";
import { deviceAt, devicesOver, devicesUnder, disksUnder } from "./block-devices.ts";
import { includedMounts, interestingMounts } from "./filesystems/select.ts";
import { hasOption, readFstab } from "./fstab.ts";

/** Its name is the mount point. */
export interface Mounted extends Item {
  source: string;
  type: string;
  /** fstab or an enabled unit has named it at some time since it was first seen. */
  wasConfigured: boolean;
}

export interface SwapArea extends Item {
  isFile: boolean;
}

/** Its name is the serial number, since the kernel's names change from boot to boot. */
export interface AttachedDisk extends Item {
  device: string;
  model: string | null;
  hasSerial: boolean;
  /** The RAID arrays that are built on it. */
  arrays: string[];
}

/** Container engines, snaps and the system mount and unmount here as they please. */
const MANAGED_PLACES = [
  ..."proc sys dev run snap".split(" ").map((name) => `/${name}/`),
  ..."docker containers containerd kubelet lxd incus snapd schroot"
    .split(" ")
    .map((name) => `/var/lib/${name}/`),
];
/** Desktops, logins and ZFS mount these on demand. */
const ON_DEMAND = /^\/(?:media\/|tmp\/|var\/snap\/|home\/[^/]+$)|\/\.zfs\/snapshot\//;
const MOST_USERS_MOUNTS = { each: 20, total: 200 };
const LONGEST_PATH = 256;

function isRemovable(files: SystemFiles, disk: string): boolean {
  const folder = `/sys/class/block/${disk}`;
  return files.readNumber(`${folder}/removable`) === 1 || /\/usb\d+\//.test(files.resolve(folder) ?? "");
}

/** The mount points that fstab or an enabled unit mounts at boot. */
export function configuredMounts(host: Host): Set<string> {
  const listed = readFstab(host).filter((entry) => !hasOption(entry, "noauto", "auto"));
  const units = bootLinks(host).filter(({ unit, origin }) => origin === "admin" && unit.endsWith(".mount"));
  return new Set([
    ...listed.map(({ mountPoint }) => mountPoint),
    ...units.map(({ unit }) => mountPointOf(unit)),
  ]);
}

/** The ordinary user who made a FUSE mount. */
function userOf({ superblockOptions }: Mount): string | undefined {
  return superblockOptions.find((option) => /^user_id=[1-9]/.test(option));
}

/** Filesystems that hold data, and bind mounts of them. */
export function listMounts(host: Host, earlier: Mounted[]): Listing<Mounted> {
  const { files, mounts } = host;
  if (mounts.all.length === 0) throw new Error("/proc/self/mountinfo cannot be read");
  const devices = new Set(interestingMounts(host, MANAGED_PLACES).map(({ deviceId }) => deviceId));
  const all = includedMounts(host, MANAGED_PLACES).filter(({ deviceId }) => devices.has(deviceId));
  const users = all.filter(
    (mount) => userOf(mount) && (mount.mountPoint + mount.source).length < LONGEST_PATH,
  );
  const kept = [...all.filter((mount) => !userOf(mount)), ...fairShare(users, userOf, MOST_USERS_MOUNTS)];

  const configured = configuredMounts(host);
  for (const { name, wasConfigured } of earlier) if (wasConfigured) configured.add(name);
  const pointsOf = (test: (type: string) => boolean) =>
    new Set(mounts.all.flatMap(({ type, mountPoint }) => (test(type) ? mountPoint : [])));
  const [automounts, shares] = [pointsOf((type) => type === "autofs"), pointsOf(isNetworkType)];
  const isPassing = (mount: Mount) => {
    const [point = "/", ...parents] = pathAndParents(mount.mountPoint);
    // A share's server may have further filesystems inside it, which are mounted at the first look.
    if (automounts.has(point) || parents.some((each) => automounts.has(each) || shares.has(each)))
      return true;
    if (configured.has(point)) return false;
    if (userOf(mount) || ON_DEMAND.test(point)) return true;
    if (readFstab(host).some(({ mountPoint }) => mountPoint === point)) return true;
    const device = deviceAt(files, mount.source);
    return device !== null && devicesUnder(files, device).some((each) => isRemovable(files, each));
  };
  return {
    items: kept.map((mount) => ({
      name: mount.mountPoint,
      source: mount.source,
      type: mount.type,
      wasConfigured: configured.has(mount.mountPoint),
      isPassing: isPassing(mount),
    })),
    incomplete: kept.length < all.length ? "some mounts of users are left out" : undefined,
  };
}

/** A container sees its host's. */
export function listSwap({ files }: Host): SwapArea[] {
  if (isContainer(files)) return [];
  const rows = (files.read("/proc/swaps") ?? "").matchAll(/^(\/\S+)\s+(\w+)/gm);
  return [...rows].map(([, name = "", type]) => ({ name: unescapeOctal(name), isFile: type === "file" }));
}

/** Whole disks. Those without a serial number can only be counted. */
export function listDisks({ files }: Host): AttachedDisk[] {
  if (isContainer(files)) return [];
  let unnamed = 0;
  const disks = files
    .list("/sys/block")
    .filter((device) => files.exists(`/sys/block/${device}/device`) && !/^nvme\d+c/.test(device))
    .flatMap((device) => disksUnder(files, device))
    .map(({ name: device, model, serial }) => {
      const isPassing = isRemovable(files, device);
      const name = serial ?? (isPassing ? device : `#${++unnamed}`);
      const arrays = devicesOver(files, device).filter((each) => /^md\d+$/.test(each));
      return { name, device, model, hasSerial: serial !== null, arrays, isPassing, group: "disks" };
    });
  return firstOfEach(disks, ({ name }) => name);
}
