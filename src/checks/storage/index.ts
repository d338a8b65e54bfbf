import { conditionalColour } from "../../config/level-option.ts";
import { DAYS_LEFT } from "../../config/measures.ts";
import { onOrOff } from "../../config/option.ts";
import { type Check, check, sampledCheck } from "../check.ts";

const forecastLevels = conditionalColour(
  "Reports a disk that fills steadily; null turns it off. Its levels count the days until it is full.",
  DAYS_LEFT,
  "Red",
  [
    { min: 1, colour: "Yellow", severity: null },
    { min: 14, colour: "Green", severity: null },
  ],
);

export const STORAGE_CHECKS: Record<string, Check> = {
  tmpfs: check(
    "Reports a memory filesystem that is too full by the levels of the storage section, and gives it a row there.",
    "`statfs`",
    () => import("./tmpfs.ts"),
  ),
  fstab: check(
    "Reports a filesystem that /etc/fstab lists and that is not mounted.",
    "`/etc/fstab`, `/proc/self/mountinfo`",
    () => import("./fstab.ts"),
  ),
  filesystem_errors: check(
    "Reports the errors that ext4 and btrfs have recorded, and a btrfs that lacks a disk or keeps part of a mirror on one disk.",
    "`/sys/fs/ext4`, `/sys/fs/btrfs`",
    () => import("./filesystem-errors.ts"),
  ),
  btrfs_metadata: sampledCheck(
    "Reports a btrfs that has almost no room for metadata and nothing left to allocate, while it has room for data.",
    "`/sys/fs/btrfs`",
    () => import("./btrfs-metadata.ts"),
  ),
  failing_drives: check(
    "Reports a drive that says it is failing, worn out or too hot, and one with unreadable sectors, uncorrectable errors or newly reallocated sectors.",
    "`smartctl` 7 or later",
    () => import("./failing-drives.ts"),
  ),
  lvm: check(
    "Reports an LVM thin or VDO pool that is 90% full (98% is critical), a failed pool or cache, a degraded RAID volume, a missing disk and a snapshot that has run over.",
    "`dmsetup`, `lvs`",
    () => import("./lvm.ts"),
  ),
  forecast: check(
    onOrOff(forecastLevels, forecastLevels.fallback),
    "The [disk history](checks.md#disk-forecast)",
    () => import("./forecast.ts"),
  ),
  boot_disks: sampledCheck(
    "Reports that the machine would not boot, because a filesystem that the boot waits for is on no present device.",
    "`/etc/fstab`, `/etc/crypttab`, `/dev/disk`",
    () => import("./boot-disks.ts"),
  ),
  boot_kernel: sampledCheck(
    "Reports that the kernel which would boot lacks its initramfs, its modules or a DKMS module that is in use.",
    "The boot loader's config, `/boot`, `/lib/modules`",
    () => import("../machine/boot-kernel.ts"),
  ),
};
