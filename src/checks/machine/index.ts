import { type Check, check, sampledCheck } from "../check.ts";

export const MACHINE_CHECKS: Record<string, Check> = {
  clock: check(
    "Reports a clock that is not synchronised, 17 minutes after the boot or the start of its daemon.",
    "timedated, `chronyc`",
    () => import("./clock.ts"),
  ),
  scheduled_shutdown: check(
    "Reports that a shutdown or a reboot is scheduled.",
    "logind's `/run/systemd/shutdown/scheduled`",
    () => import("./scheduled-shutdown.ts"),
  ),
  unclean_shutdown: check(
    "Reports a crash or a power cut, for 3 days after the boot that followed it.",
    "wtmp or wtmpdb, and the journal",
    () => import("./unclean-shutdown.ts"),
  ),
  missing: sampledCheck(
    "Reports the services, containers, mounts, ports, addresses, bond members, disks and memory that did not come back after a reboot, for 3 days.",
    "The samples' inventory, systemd",
    () => import("./missing.ts"),
  ),
  oom: check(
    "Reports processes that were killed for lack of memory in the last 24 hours.",
    "`/proc/vmstat`, the journal",
    () => import("./oom.ts"),
  ),
  kernel_log: check(
    "Reports the I/O errors, errors of XFS, FAT and F2FS, uncorrected machine checks, hung tasks, stuck CPUs, crashes, hung network cards and overflowing tables that the kernel logged in the last 24 hours.",
    "The journal",
    () => import("./kernel-log.ts"),
  ),
  memory_pressure: check(
    "Reports that all processes waited for memory for 10% of the last 5 minutes; 40% is critical.",
    "`/proc/pressure/memory`, a container's cgroup",
    () => import("./memory-pressure.ts"),
  ),
  kernel_tables: check(
    "Reports that the table of tracked connections, file handles or processes is 90% full; 98% is critical.",
    "`/proc/sys`, a container's cgroup",
    () => import("./kernel-tables.ts"),
  ),
  ecc: check(
    "Reports that memory has had an uncorrectable error since the boot.",
    "EDAC",
    () => import("./ecc.ts"),
  ),
  corrected_errors: sampledCheck(
    "Reports memory whose corrected errors keep rising, by 100 or more in an hour.",
    "EDAC",
    () => import("./corrected-errors.ts"),
  ),
  steal: sampledCheck(
    "Reports that the hypervisor took a quarter or more of the CPU time between two samples.",
    "`/proc/stat`",
    () => import("./steal.ts"),
  ),
  under_voltage: check(
    "Reports that a Raspberry Pi's supply voltage is too low now.",
    "The `rpi_volt` sensor",
    () => import("./under-voltage.ts"),
  ),
};
