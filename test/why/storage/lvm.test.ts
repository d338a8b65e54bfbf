// All inputs here are invented. The VM suite asks the same of a real kernel.

import { expect, test } from "vitest";
import { addDisk } from "../../support/disks.ts";
import { withKernelLog } from "../../support/kernel-log.ts";
import { explained } from "../../support/why.ts";

test("a volume group has its free space and its missing disk, without a call to LVM", async () => {
  const volume = (id, device) => `pv {\nid = "${id}"\ndevice = "${device}"\t# Hint only\npe_count = 100\n}\n`;
  const segment = (type) => `segment1 {\nextent_count = 50\t# 200 Megabytes\n\ntype = "${type}"\n}\n`;
  const backup = `extent_size = 8192\n${volume("one", "/dev/sda1")}${volume("two", "/dev/sdb1")}`;
  const machine = withKernelLog([], { "/etc/lvm/backup/vg": backup + segment("raid1") + segment("striped") });
  addDisk(machine, "sda", { ID_FS_UUID: "one" });
  const { text, rootWouldAdd } = await explained(machine.host({ uid: 1000 }), "lvm:vg");
  expect(text).toEqual([
    expect.stringMatching(/^The group vg has 600(\.0)? MiB unallocated/),
    "attached  /dev/sda1: on sda, Acme 4TB, serial S-sda",
    "missing  last seen as /dev/sdb1, with the UUID two",
  ]);
  expect(rootWouldAdd).toEqual(["the state of the volumes"]);
});

test("a thin pool has its volumes, and only its own lines of the kernel's log", async () => {
  const lines = ["253:1", "253:9"].map(
    (pool) => `device-mapper: thin: ${pool}: switching pool to out-of-data-space`,
  );
  const machine = withKernelLog(
    lines.map((line) => [5, line]),
    {
      "/sys/block/dm-1/dm/name": "vg-my--pool-tpool",
      "/sys/block/dm-1/dev": "253:1",
      "/sys/block/dm-1/holders/dm-2": "",
      "/sys/block/dm-2/dm/name": "vg-web",
    },
  ).program(
    "dmsetup",
    `echo 'vg-my--pool-tpool: 0 32768 thin-pool 2 128/1024 256/256 - out_of_data_space'
     echo 'vg-web: 0 131072 thin 24576 24575'; echo 'vg-elsewhere: 0 8192 thin 8192 8191'`,
  );
  const host = machine.host({ uid: 0 });
  // Root would refuse the programs in a directory that the tests' user owns.
  host.distrust = () => null;
  expect((await explained(host, "lvm:vg/my-pool")).text).toEqual([
    "It has used 16.0 MiB of 16.0 MiB, and 13% of its metadata space.",
    expect.stringContaining("out of space"),
    "Its active volumes hold:",
    "12.0 MiB  vg/web",
    "From the kernel's log:",
    lines[0],
  ]);
});
