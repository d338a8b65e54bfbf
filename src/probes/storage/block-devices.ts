// Everything here comes from what the kernel and udev remember, so it needs no rights and wakes no disk.

import path from "node:path";
import type { SystemFiles } from "../../host/files.ts";

export interface Disk {
  /** The kernel's name, such as `sda`. */
  name: string;
  model: string | null;
  serial: string | null;
}

const BLOCK = "/sys/class/block";

/** What udev found when the device arrived or last changed, such as `ID_FS_UUID`. */
export function udevProperty(files: SystemFiles, device: string, key: string): string | null {
  const record = files.read(`/run/udev/data/b${files.readValue(`${BLOCK}/${device}/dev`)}`) ?? "";
  return new RegExp(`^E:${key}=(.+)$`, "m").exec(record)?.[1] ?? null;
}

/** The devices that carry this filesystem's, array's or physical volume's id. */
export function devicesWithId(files: SystemFiles, id: string): string[] {
  return files.list(BLOCK).filter((device) => udevProperty(files, device, "ID_FS_UUID") === id);
}

export function isAttached(files: SystemFiles, device: string): boolean {
  return files.exists(`${BLOCK}/${device}`);
}

/** The kernel's name for a path in /dev; null if it leads nowhere. */
export function deviceAt(files: SystemFiles, node: string): string | null {
  const target = node.startsWith("/dev/") ? files.resolve(node) : null;
  return target && path.basename(target);
}

/** The device and all that it is built on, down to the whole disks. */
export function devicesUnder(files: SystemFiles, device: string): string[] {
  const folder = `${BLOCK}/${device}`;
  const parents = files.exists(`${folder}/partition`)
    ? [path.basename(path.dirname(files.resolve(folder) ?? ""))]
    : files.list(`${folder}/slaves`);
  return [...new Set([device, ...parents.flatMap((parent) => devicesUnder(files, parent))])];
}

/** The device, its partitions and all that is built on those. */
export function devicesOver(files: SystemFiles, device: string): string[] {
  const folder = `${BLOCK}/${device}`;
  const partitions = files.list(folder).filter((name) => files.exists(`${folder}/${name}/partition`));
  const children = [...partitions, ...files.list(`${folder}/holders`)];
  return [...new Set([device, ...children.flatMap((child) => devicesOver(files, child))])];
}

function describeDisk(files: SystemFiles, name: string): Disk {
  const own = (file: string) => files.readValue(`${BLOCK}/${name}/${file}`);
  const udev = (key: string) => udevProperty(files, name, key);
  // The page opens with four bytes of header. For a SCSI disk, udev's short serial is its WWN, which no label shows.
  const page = files.read(`${BLOCK}/${name}/device/vpd_pg80`, 256)?.slice(4).replaceAll("\0", "").trim();
  return {
    name,
    model: udev("ID_MODEL")?.replaceAll("_", " ") ?? own("device/model"),
    serial: page || (own("device/serial") ?? udev("ID_SERIAL_SHORT") ?? udev("ID_SERIAL")),
  };
}

/** The whole disks that a device lies on. */
export function disksUnder(files: SystemFiles, device: string): Disk[] {
  return devicesUnder(files, device)
    .filter((name) => isAttached(files, name) && devicesUnder(files, name).length === 1)
    .map((name) => describeDisk(files, name));
}

/** The block devices of a drive. An NVMe controller has one for each namespace. */
export function devicesOfDrive(files: SystemFiles, drive: string): string[] {
  if (!/^nvme\d+$/.test(drive)) return [drive];
  // With multipath, the controller lists `nvme0c0n1` for the device `nvme0n1`.
  return files
    .list(`/sys/class/nvme/${drive}`)
    .filter((name) => /^nvme\d+(?:c\d+)?n\d+$/.test(name))
    .map((name) => name.replace(/c\d+/, ""));
}

export function isWriteProtected(files: SystemFiles, device: string): boolean {
  return files.readNumber(`${BLOCK}/${device}/ro`) === 1;
}
