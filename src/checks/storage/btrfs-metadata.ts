import type { Host } from "../../host/host.ts";
import type { Nameable } from "../../model/display-name.ts";
import type { Finding } from "../../model/finding.ts";
import type { CollectContext } from "../../model/source.ts";
import { requireOwnHardware } from "../../probes/machine/hardware.ts";
import { type BtrfsSpace, btrfsSpaces, metadataRoom } from "../../probes/storage/filesystems/btrfs-space.ts";
import { shellWord } from "../../util/shell.ts";
import { mountPointOf } from "./filesystem-errors.ts";
import { allOwnMounts, mountLabel, withMountNames } from "./own-mounts.ts";

type Cramped = Nameable & { mount: string };

/** The room is too little if it is below both of these. */
const LEAST_ROOM_BYTES = 256 * 1024 * 1024;
const LEAST_ROOM_SHARE = 0.1;
/** With less free than this, the filesystem is plainly full, and the levels of storage say so. */
const FREE_DATA_SHARE = 0.05;

export const section = "storage";

function isCramped(space: BtrfsSpace): boolean {
  const { data, metadata } = space;
  const hasRoomForData = data.total - data.used > data.total * FREE_DATA_SHARE;
  return (
    hasRoomForData && metadataRoom(space) < Math.min(LEAST_ROOM_BYTES, metadata.total * LEAST_ROOM_SHARE)
  );
}

function crampedMounts(host: Host): string[] {
  return btrfsSpaces(host.files)
    .filter(isCramped)
    .map(({ devices }) => mountPointOf(host, devices));
}

export function collect(host: Host, _: unknown, { config }: CollectContext): Cramped[] {
  requireOwnHardware(host);
  const found = crampedMounts(host).map((mount) => ({ mount }));
  return withMountNames(found, allOwnMounts(config));
}

export function confirm(host: Host, filesystems: Cramped[]): Cramped[] {
  const still = crampedMounts(host);
  return filesystems.filter(({ mount }) => still.includes(mount));
}

export function alerts(filesystems: Cramped[]): Finding[] {
  return filesystems.map((filesystem) => ({
    id: `filesystem:metadata:${filesystem.mount}`,
    severity: "warning",
    message: `${mountLabel(filesystem)} is running out of room for btrfs's metadata`,
    detail: "writes then fail although df shows room; a balance frees some",
    next: `btrfs filesystem usage ${shellWord(filesystem.mount)}`,
    // At the very end, the kernel reports the filesystem as full.
    sameAs: `disk:${filesystem.mount}`,
  }));
}
