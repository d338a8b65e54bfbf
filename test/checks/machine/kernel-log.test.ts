import { expect, test } from "vitest";
import * as kernelLog from "../../../src/checks/machine/kernel-log.ts";
import { Absent } from "../../../src/host/errors.ts";
import { findingsOf, withKernelLog } from "../../support/kernel-log.ts";

const DISK = { "/sys/class/block/sda/size": "1" };
const READ_ERROR = "I/O error, dev sda, sector 8 op 0x0:(READ) flags 0x0 phys_seg 1 prio class 2";
const found = (lines, files = DISK) => findingsOf(kernelLog, withKernelLog(lines, files));

test.each([
  [READ_ERROR, "io:sda"],
  ["blk_update_request: critical medium error, dev nvme0n1, sector 77", "io:nvme0n1"],
  ["XFS (dm-0): Metadata corruption detected at xfs_buf_ioend+0x51/0x1b0", "filesystem:dm-0"],
  ["mce: [Hardware Error]: CPU 2: Machine Check Exception: 5 Bank 4: b200000000070f0f", "machine-check"],
  ["INFO: task jbd2/sda1-8:312 blocked for more than 120 seconds.", "hung-task"],
  ["watchdog: BUG: soft lockup - CPU#1 stuck for 23s! [java:88]", "lockup"],
  ["BUG: kernel NULL pointer dereference, address: 0000000000000008", "oops"],
])("%s", async (line, subject) => {
  expect(await found([[5, line]])).toMatchObject([{ id: `kernel:${subject}` }]);
});

test("harmless errors, and those that another check reports, raise nothing", async () => {
  const lines = [
    "ACPI BIOS Error (bug): Could not resolve symbol [\\_SB.PCI0], AE_NOT_FOUND",
    "I/O error, dev fd0, sector 0 op 0x0:(READ) flags 0x0",
    "I/O error, dev loop3, sector 0 op 0x0:(READ) flags 0x80700",
    "critical target error, dev sda, sector 64 op 0x3:(DISCARD) flags 0x0",
    "{1}[Hardware Error]: event severity: corrected",
    "EXT4-fs error (device sda1): ext4_lookup:1855: inode #2: comm ls: deleted inode referenced: 12",
    "Out of memory: Killed process 9 (kernel BUG at ) total-vm:90kB",
  ];
  expect(await found(lines.map((line) => [5, line]))).toEqual([]);
});

test("many errors of one disk are one alert, which ages out", async () => {
  const lines = [1500, 200, 120].map((minutes) => [minutes, READ_ERROR]);
  expect(await found(lines)).toMatchObject([
    {
      severity: "critical",
      message: "the kernel logged an I/O error on sda 2 hours ago",
      detail: "2 times in 24 hours",
    },
  ]);
  expect(await found(lines.slice(0, 1))).toEqual([]);
});

test("an error is only a warning after a reboot, or once the disk is out", async () => {
  for (const files of [{ ...DISK, "/proc/uptime": "60.00 1.00" }, {}])
    expect(await found([[5, READ_ERROR]], files)).toMatchObject([{ severity: "warning" }]);
});

test("a container is not told of its host's kernel", async () => {
  await expect(found([[5, READ_ERROR]], { "/.dockerenv": "" })).rejects.toThrow(Absent);
});
