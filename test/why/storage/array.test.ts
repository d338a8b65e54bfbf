// All inputs here are invented. The VM suite asks the same of a real kernel.

import { describe, expect, test } from "vitest";
import { addDisk } from "../../support/disks.ts";
import { withKernelLog } from "../../support/kernel-log.ts";
import { explained } from "../../support/why.ts";

const FAILURE = [60, "md/raid1:md0: Disk failure on sdb1, disabling device."];

describe("an md array", () => {
  function degraded(log, files = {}) {
    const machine = withKernelLog(log, {
      "/sys/block/md0/md/raid_disks": "2",
      "/sys/block/md0/md/dev-sda1/state": "in_sync",
      ...files,
    });
    addDisk(machine, "sda", { ID_FS_UUID: "md0-id" });
    return machine;
  }

  test("names the failed disk by its serial number, with the kernel's lines on it alone", async () => {
    const log = [[70, "I/O error, dev sdbb, sector 8"], FAILURE];
    const machine = degraded(log, { "/sys/block/md0/md/dev-sdb1/state": "faulty,write_error" });
    addDisk(machine, "sdb", { ID_FS_UUID: "md0-id" });
    expect((await explained(machine.host(), "array:md0")).text).toEqual([
      "in sync  /dev/sda1: on sda, Acme 4TB, serial S-sda",
      "failed  /dev/sdb1: on sdb, Acme 4TB, serial S-sdb",
      "From the kernel's log:",
      FAILURE[1],
    ]);
  });

  test("finds a disk that was dropped but is still attached", async () => {
    const machine = degraded([]);
    addDisk(machine, "sdb", { ID_FS_UUID: "md0-id" });
    addDisk(machine, "sdc", { ID_FS_UUID: "another" });
    expect((await explained(machine.host(), "array:md0")).text.slice(1)).toEqual([
      "dropped  /dev/sdb1: on sdb, Acme 4TB, serial S-sdb; it is attached, but out of the array",
    ]);
  });

  test("gives a vanished disk its old serial number, not that of the disk which took its name", async () => {
    const smartd = (serial) => `Device: /dev/sdb [SAT], Acme 4TB, S/N:${serial}, FW:1, 4.00 TB`;
    const machine = degraded([[900, smartd("OLD-1")], FAILURE, [5, smartd("S-sdb")]]);
    addDisk(machine, "sdb");
    expect((await explained(machine.host(), "array:md0")).text.slice(1, 3)).toEqual([
      "1 disk is gone: look for a serial number that is not listed here.",
      "The disk that was /dev/sdb1 failed on Wed 15 Jul 17:00, and smartd knew it by serial OLD-1.",
    ]);
  });
});
