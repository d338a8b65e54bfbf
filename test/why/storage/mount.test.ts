// All inputs here are invented. The VM suite asks the same of a real kernel.

import { describe, expect, test } from "vitest";
import { addDisk } from "../../support/disks.ts";
import { withKernelLog } from "../../support/kernel-log.ts";
import { explained } from "../../support/why.ts";

describe("a mount", () => {
  test("that is absent says whether its disk is there, and keeps its options to itself", async () => {
    const machine = withKernelLog([], { "/etc/fstab": "LABEL=my\\040data /srv ext4 password=secret\n" });
    expect((await explained(machine.host(), "mount:/srv")).text).toEqual([
      "/etc/fstab mounts it from LABEL=my data, as ext4.",
      "There is no /dev/disk/by-label/my\\x20data: the disk is not attached, or has been formatted anew.",
    ]);
    addDisk(machine.link("/dev/disk/by-label/my\\x20data", "../../sda1"), "sda");
    expect((await explained(machine.host(), "mount:/srv")).text[1]).toMatch(/^attached .*S-sda$/);
  });

  test("that is dead has its server, who waits, and the kernel's lines but not the firewall's", async () => {
    const log = [
      [9, "nfs: server vault not responding, still trying"],
      [8, "[BLOCK] IN=eth0 OUT= SRC=192.0.2.9 DST=192.0.2.1"],
    ];
    const machine = withKernelLog(log, {
      "/proc/self/mountinfo": "2 1 0:50 / /mnt rw - nfs4 vault:/data rw,addr=192.0.2.9\n",
      "/proc/70/stat": "70 (rsync) D 1",
    });
    expect((await explained(machine.host(), "mount:/mnt")).text).toEqual([
      "It is nfs4 from vault:/data, whose server is at 192.0.2.9.",
      "Waiting on I/O:",
      expect.stringContaining("rsync (pid 70"),
      "From the kernel's log:",
      log[0][1],
    ]);
  });
});
