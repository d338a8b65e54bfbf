import { conditionalColour } from "../config/level-option.ts";
import { DAYS_LEFT } from "../config/measures.ts";
import { onOrOff } from "../config/option.ts";
import { type Check, check } from "./check.ts";
import { crashRecord } from "./services/crash-record.ts";

const forecastLevels = conditionalColour(
  "Reports a disk that fills steadily, by levels for the days until it is full; null for no forecast.",
  DAYS_LEFT,
  "Red",
  [
    { min: 1, colour: "Yellow", severity: null },
    { min: 14, colour: "Green", severity: null },
  ],
);

/** Every check, by its key under "alerts". */
export const CHECKS: Record<string, Check> = {
  failed_units: check(
    "Reports a failed systemd unit, whether services lists it or not.",
    "systemd",
    () => import("./services/failed-units.ts"),
    { startsFirst: true },
  ),
  updating: check(
    "Reports package lists that are older than 30 days, and an interrupted dpkg.",
    "The time of the last fetch, `/var/lib/dpkg/updates`, `/proc/locks`",
    () => import("./upkeep/updating.ts"),
  ),
  release: check(
    "Reports that support for the release has ended, or ends within 30 days.",
    "`SUPPORT_END` in `/etc/os-release`, `/usr/share/distro-info`",
    () => import("./upkeep/release.ts"),
  ),
  stopped_units: check(
    "Reports a unit that services lists and that is enabled but stopped, or is required and does not run.",
    "systemd",
    () => import("./services/stopped-units.ts"),
    { startsFirst: true },
  ),
  crash_loops: check(
    "Reports any service that has crashed and been restarted more than twice in 5 minutes.",
    "systemd, the journal",
    () => import("./services/crash-loops.ts"),
    { startsFirst: true, sources: [crashRecord] },
  ),
  old_libraries: check(
    "Reports services that still run a program or library which an upgrade has replaced.",
    "`/proc/*/maps`",
    () => import("./upkeep/old-libraries.ts"),
  ),
  clock: check(
    "Reports a clock that is not synchronised, 17 minutes after the boot or the start of its daemon.",
    "timedated, `chronyc`",
    () => import("./machine/clock.ts"),
  ),
  scheduled_shutdown: check(
    "Reports that a shutdown or a reboot is scheduled.",
    "logind's `/run/systemd/shutdown/scheduled`",
    () => import("./machine/scheduled-shutdown.ts"),
  ),
  reboot: check(
    "Reports that a reboot is required, or that a newer kernel waits for one.",
    "`/run/reboot-required`, `/boot`, `/usr/lib/modules`",
    () => import("./upkeep/reboot.ts"),
  ),
  unclean_shutdown: check(
    "Reports a crash or a power cut, for 3 days after the boot that followed it.",
    "wtmp or wtmpdb, and the journal",
    () => import("./machine/unclean-shutdown.ts"),
  ),
  tmpfs: check(
    "Reports a memory filesystem that is too full by the levels of storage, and gives it a row there.",
    "`statfs`",
    () => import("./storage/tmpfs.ts"),
  ),
  fstab: check(
    "Reports a filesystem that /etc/fstab lists and that is not mounted.",
    "`/etc/fstab`, `/proc/self/mountinfo`",
    () => import("./storage/fstab.ts"),
  ),
  filesystem_errors: check(
    "Reports the errors that ext4 and btrfs have recorded, and a btrfs that lacks a disk or keeps part of a mirror on one disk.",
    "`/sys/fs/ext4`, `/sys/fs/btrfs`",
    () => import("./storage/filesystem-errors.ts"),
  ),
  failing_drives: check(
    "Reports a drive that says it is failing, and an NVMe drive with a critical warning.",
    "`smartctl` 7 or later",
    () => import("./storage/failing-drives.ts"),
  ),
  lvm: check(
    "Reports an LVM thin pool whose data or metadata is 90% full (98% is critical), a degraded RAID volume, a missing disk and a snapshot that has run over.",
    "`dmsetup`, `lvs`",
    () => import("./storage/lvm.ts"),
  ),
  forecast: check(
    onOrOff(forecastLevels, forecastLevels.fallback),
    "The [disk history](alerts.md#disk-forecast)",
    () => import("./storage/forecast.ts"),
  ),
  oom: check(
    "Reports processes that were killed for lack of memory in the last 24 hours.",
    "`/proc/vmstat`, the journal",
    () => import("./machine/oom.ts"),
  ),
  kernel_log: check(
    "Reports the I/O errors, errors of XFS, FAT and F2FS, uncorrected machine checks, hung tasks, stuck CPUs and crashes that the kernel logged in the last 24 hours.",
    "The journal",
    () => import("./machine/kernel-log.ts"),
  ),
  memory_pressure: check(
    "Reports that all processes waited for memory for 10% of the last 5 minutes; 40% is critical.",
    "`/proc/pressure/memory`, a container's cgroup",
    () => import("./machine/memory-pressure.ts"),
  ),
  kernel_tables: check(
    "Reports that the table of tracked connections, file handles or processes is 90% full; 98% is critical.",
    "`/proc/sys`, a container's cgroup",
    () => import("./machine/kernel-tables.ts"),
  ),
  ecc: check(
    "Reports that memory has had an uncorrectable error since the boot.",
    "EDAC",
    () => import("./machine/ecc.ts"),
  ),
  bonding: check(
    "Reports that a link of a bond is down or, as only root can see, has no LACP partner; it is critical if all are down.",
    "`/proc/net/bonding`",
    () => import("./network/bonding.ts"),
  ),
  under_voltage: check(
    "Reports that a Raspberry Pi's supply voltage is too low now.",
    "The `rpi_volt` sensor",
    () => import("./machine/under-voltage.ts"),
  ),
  notifying: check(
    "Reports that the command of notify has failed three times in a row.",
    "The record of notifications",
    () => import("./services/notifying.ts"),
  ),
};
