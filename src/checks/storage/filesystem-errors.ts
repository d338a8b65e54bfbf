import path from "node:path";
import { Absent } from "../../host/errors.ts";
import { type Host, requireLinux } from "../../host/host.ts";
import type { Mount } from "../../host/mounts.ts";
import type { Nameable } from "../../model/display-name.ts";
import type { Finding, Wording } from "../../model/finding.ts";
import type { CollectContext, ViewContext } from "../../model/source.ts";
import { isContainer } from "../../probes/machine/guest.ts";
import { bootTime } from "../../probes/machine/system.ts";
import { blockDeviceOf } from "../../probes/storage/filesystems/describe.ts";
import {
  type BtrfsHealth,
  btrfsHealth,
  type Ext4Errors,
  ext4Errors,
} from "../../probes/storage/filesystems/health.ts";
import { bestMount } from "../../probes/storage/filesystems/select.ts";
import { DAY_MS } from "../../render/time.ts";
import { counted } from "../../render/units.ts";
import { shellWord } from "../../util/shell.ts";
import type { CheckOptions } from "../check.ts";
import { allOwnMounts, mountLabel, withMountNames } from "./own-mounts.ts";

type Ext4 = Ext4Errors & Nameable & { mount: string; isFromThisBoot: boolean };
type Btrfs = BtrfsHealth & Nameable & { mount: string };

export interface FilesystemErrors {
  ext4: Ext4[];
  btrfs: Btrfs[];
}

/** The count outlives a new cable or disk, so errors of earlier boots age out. */
const REMEMBERED_MS = 30 * DAY_MS;

/** A filesystem that is mounted only in another namespace goes by its device. */
export function mountPointOf(host: Host, devices: string[]): string {
  const isOnDevice = (mount: Mount) => {
    const folder = blockDeviceOf(host, mount);
    const names = [mount.source, folder && host.files.resolve(folder)];
    return names.some((name) => name && devices.includes(path.basename(name)));
  };
  const mounts = host.mounts.all.filter(
    (mount) => /^(?:ext[234]|btrfs)$/.test(mount.type) && isOnDevice(mount),
  );
  return mounts.length > 0 ? bestMount(mounts).mountPoint : `/dev/${devices[0]}`;
}

export const section = "storage";

export function collect(host: Host, _: CheckOptions, { config }: CollectContext): FilesystemErrors {
  requireLinux(host);
  if (isContainer(host.files)) throw new Absent("a container sees its host's filesystems");
  const found = {
    ext4: ext4Errors(host.files).map((each) => ({
      ...each,
      mount: mountPointOf(host, [each.device]),
      isFromThisBoot: each.lastAt !== null && each.lastAt >= (bootTime(host) ?? 0),
    })),
    btrfs: btrfsHealth(host.files)
      .filter(({ missing, errors, hasSingleChunks }) => missing > 0 || errors > 0 || hasSingleChunks)
      .map((each) => ({ ...each, mount: mountPointOf(host, each.devices) })),
  };
  const own = allOwnMounts(config);
  return { ext4: withMountNames(found.ext4, own), btrfs: withMountNames(found.btrfs, own) };
}

function ext4Finding({ mount, display_name, device, count, lastAt, isFromThisBoot }: Ext4): Finding {
  return {
    id: `filesystem:${mount}`,
    severity: isFromThisBoot ? "critical" : "warning",
    message: `${mountLabel({ mount, display_name })} has had ${counted(count, "filesystem error")}`,
    detail: isFromThisBoot ? "it may have stopped writing, and needs e2fsck" : "it needs e2fsck",
    next: `dumpe2fs -h ${shellWord(`/dev/${device}`)}`,
    since: lastAt,
  };
}

function btrfsWording({ mount, display_name, disks, missing, errors, hasSingleChunks }: Btrfs): Wording {
  const target = shellWord(mount);
  if (missing > 0)
    return {
      message: `${mountLabel({ mount, display_name })} is degraded, with ${missing} of ${counted(disks, "disk")} missing`,
      next: `btrfs filesystem show ${target}`,
    };
  if (hasSingleChunks)
    return {
      message: `${mountLabel({ mount, display_name })} keeps some data on one disk only`,
      detail: "a balance copies it",
      next: `btrfs filesystem df ${target}`,
    };
  return {
    message: `${mountLabel({ mount, display_name })} has had ${counted(errors, "disk error")}`,
    detail: "after the repair, btrfs device stats -z resets the count",
    next: `btrfs device stats ${target}`,
  };
}

function btrfsFinding(btrfs: Btrfs): Finding {
  const severity = btrfs.missing > 0 ? "critical" : "warning";
  return { id: `filesystem:${btrfs.mount}`, severity, ...btrfsWording(btrfs) };
}

export function alerts({ ext4, btrfs }: FilesystemErrors, _: CheckOptions, { now }: ViewContext): Finding[] {
  const recent = ext4.filter((each) => each.isFromThisBoot || now - (each.lastAt ?? now) < REMEMBERED_MS);
  return [...recent.map(ext4Finding), ...btrfs.map(btrfsFinding)];
}
