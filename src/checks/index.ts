import { conditionalColour } from "../config/level-option.ts";
import { DAYS_LEFT } from "../config/measures.ts";
import { onOrOff } from "../config/option.ts";
import { type Check, check } from "./check.ts";

const forecastLevels = conditionalColour(
  "Levels for the days until a steadily filling disk is full; null for no forecast.",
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
    () => import("./services/failed-units.ts"),
    { startsFirst: true },
  ),
  updating: check(
    "Reports package lists that are older than 30 days, and an interrupted dpkg.",
    () => import("./upkeep/updating.ts"),
  ),
  release: check(
    "Reports that support for the release has ended, or ends within 30 days.",
    () => import("./upkeep/release.ts"),
  ),
  stopped_units: check(
    "Reports a unit that services lists and that should run, but is stopped.",
    () => import("./services/stopped-units.ts"),
    { startsFirst: true },
  ),
  crash_loops: check(
    "Reports any service that keeps crashing and being restarted.",
    () => import("./services/crash-loops.ts"),
    { startsFirst: true },
  ),
  old_libraries: check(
    "Reports services that still run code which an upgrade has replaced.",
    () => import("./upkeep/old-libraries.ts"),
  ),
  clock: check("Reports a clock that is not synchronised.", () => import("./machine/clock.ts")),
  scheduled_shutdown: check(
    "Reports that a shutdown or a reboot is scheduled.",
    () => import("./machine/scheduled-shutdown.ts"),
  ),
  reboot: check(
    "Reports that a reboot is required, or that a newer kernel waits for one.",
    () => import("./upkeep/reboot.ts"),
  ),
  unclean_shutdown: check(
    "Reports a crash or a power cut, for 3 days after the boot that followed it.",
    () => import("./machine/unclean-shutdown.ts"),
  ),
  tmpfs: check(
    "Reports a full memory filesystem, such as /tmp or /run, and gives it a row in storage.",
    () => import("./storage/tmpfs.ts"),
  ),
  fstab: check(
    "Reports a filesystem that /etc/fstab lists and that is not mounted.",
    () => import("./storage/fstab.ts"),
  ),
  filesystem_errors: check(
    "Reports the errors that ext4 and btrfs have recorded, and a btrfs that lacks a disk.",
    () => import("./storage/filesystem-errors.ts"),
  ),
  failing_drives: check(
    "Reports a drive that says it is failing. It needs smartctl.",
    () => import("./storage/failing-drives.ts"),
  ),
  lvm: check(
    "Reports a nearly full LVM thin pool, a degraded RAID volume and a missing disk.",
    () => import("./storage/lvm.ts"),
  ),
  forecast: check(onOrOff(forecastLevels, forecastLevels.fallback), () => import("./storage/forecast.ts")),
  oom: check(
    "Reports processes that were killed for lack of memory in the last 24 hours.",
    () => import("./machine/oom.ts"),
  ),
  kernel_log: check(
    "Reports I/O errors, hardware errors, hung tasks and crashes that the kernel logged in the last 24 hours.",
    () => import("./machine/kernel-log.ts"),
  ),
  memory_pressure: check(
    "Reports that processes spend their time waiting for memory.",
    () => import("./machine/memory-pressure.ts"),
  ),
  kernel_tables: check(
    "Reports a nearly full table of tracked connections, file handles or processes.",
    () => import("./machine/kernel-tables.ts"),
  ),
  ecc: check("Reports uncorrectable memory errors.", () => import("./machine/ecc.ts")),
  bonding: check("Reports a network bond that is short of a link.", () => import("./network/bonding.ts")),
  under_voltage: check(
    "Reports that a Raspberry Pi's supply voltage is too low.",
    () => import("./machine/under-voltage.ts"),
  ),
  notifying: check(
    "Reports that the command of notify keeps failing.",
    () => import("./services/notifying.ts"),
  ),
};
