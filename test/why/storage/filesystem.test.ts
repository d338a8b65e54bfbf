// All inputs here are invented. The VM suite asks the same of a real kernel.

import { expect, test } from "vitest";
import { addDisk } from "../../support/disks.ts";
import { withKernelLog } from "../../support/kernel-log.ts";
import { NOW } from "../../support/machine.ts";
import { explained } from "../../support/why.ts";

test.each(["filesystem", "read-only"])(
  "%s: ext4 has its disk, its error and the kernel's line",
  async (kind) => {
    const machine = withKernelLog([[5, "EXT4-fs (sda1): Remounting filesystem read-only"]], {
      "/sys/fs/ext4/sda1/last_error_time": String(NOW / 1000 - 300),
      "/sys/fs/ext4/sda1/last_error_func": "ext4_lookup",
      "/sys/fs/ext4/sda1/last_error_ino": "12",
    });
    machine.write({
      "/proc/self/mountinfo": `2 1 ${addDisk(machine, "sda")} / /srv rw - ext4 /dev/sda1 ro\n`,
    });
    expect((await explained(machine.host(), `${kind}:/srv`)).text).toEqual([
      "It is ext4 on /dev/sda1.",
      "/dev/sda1: on sda, Acme 4TB, serial S-sda",
      "Its last error was on Wed 15 Jul 17:55, in ext4_lookup, at inode 12.",
      "From the kernel's log:",
      "EXT4-fs (sda1): Remounting filesystem read-only",
    ]);
  },
);

test("btrfs says which of its disks is missing, and which has errors", async () => {
  const machine = withKernelLog([], {
    "/proc/self/mountinfo": "2 1 0:40 / /srv rw - btrfs /dev/sda1 rw\n",
    "/sys/fs/btrfs/id/devices/sda1": "",
    "/sys/fs/btrfs/id/devinfo/1/error_stats": "write_errs 0\nread_errs 30\n",
    "/sys/fs/btrfs/id/devinfo/2/missing": "1",
  });
  addDisk(machine, "sda");
  expect((await explained(machine.host(), "filesystem:/srv")).text.slice(2)).toEqual([
    "Its disk with devid 1 has counted read_errs 30.",
    "Its disk with devid 2 is missing.",
  ]);
});
