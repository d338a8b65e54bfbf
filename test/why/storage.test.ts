// All inputs here are invented. The VM suite asks the same of a real kernel.

import { describe, expect, test } from "vitest";
import { addDevice } from "../support/disks.ts";
import { withKernelLog } from "../support/kernel-log.ts";
import { NOW } from "../support/machine.ts";
import { explained } from "../support/why.ts";

const FAILURE = [60, "md/raid1:md0: Disk failure on sdb1, disabling device."];

function addDisk(machine, name, udev = {}) {
  addDevice(machine, name, { udev: { ID_MODEL: "Acme_4TB", ID_SERIAL_SHORT: `S-${name}` } });
  return addDevice(machine, `${name}1`, { on: name, udev });
}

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

test("a pool's disks have their errors and serial numbers, and one that is gone its last name", async () => {
  const status = `  pool: tank
 state: DEGRADED
status: One or more devices could not be used.  Sufficient replicas
\texist.
config:

\tNAME           STATE     READ WRITE CKSUM
\ttank           DEGRADED     0     0     0
\t  mirror-0     DEGRADED     0     0     0
\t    /dev/sda1  FAULTED      3  1.2K     0  too many errors
\t    8812345    UNAVAIL      0     0     0  was /dev/disk/by-id/ata-Acme_Z9-part1

errors: No known data errors
`;
  const machine = withKernelLog([], { "/status": status });
  addDisk(machine.program("zpool", `cat ${machine.path("/status")}`), "sda");
  expect((await explained(machine.host(), "array:tank")).text).toEqual([
    "FAULTED  /dev/sda1: on sda, Acme 4TB, serial S-sda; 3 read, 1.2K write and 0 checksum errors; too many errors",
    "UNAVAIL  8812345: was /dev/disk/by-id/ata-Acme_Z9-part1",
    "status: One or more devices could not be used. Sufficient replicas exist.",
    "errors: No known data errors",
  ]);
});

describe("a drive", () => {
  function withDrive(answer, files = {}) {
    const machine = withKernelLog([], { "/answer": JSON.stringify(answer) });
    addDevice(machine, "sda", { files: { "device/vpd_pg80": "\0\x01\0\x08  ZA1234", ...files } });
    const number = addDevice(machine, "sda1", { on: "sda" });
    machine.write({ "/proc/self/mountinfo": `2 1 ${number} / /srv rw - ext4 /dev/sda1 rw\n` });
    return machine.program(
      "smartctl",
      `echo "$@" >${machine.path("/asked")}; cat ${machine.path("/answer")}`,
    );
  }

  test("has its serial number, what it holds and its telling counters", async () => {
    const table = [
      { id: 1, name: "Raw_Read_Error_Rate", when_failed: "", raw: { string: "99" } },
      { id: 5, name: "Reallocated_Sector_Ct", when_failed: "now", raw: { string: "4088" } },
    ];
    const machine = withDrive({ smart_status: { passed: false }, ata_smart_attributes: { table } });
    expect((await explained(machine.host(), "drive:/dev/sda")).text).toEqual([
      "/dev/sda: serial ZA1234",
      "It holds /srv.",
      "4088  Reallocated_Sector_Ct, failing now",
    ]);
    expect(machine.read("/asked")).toContain("--nocheck=standby");
  });

  test("is not woken", async () => {
    const machine = withDrive({}, { "device/power/runtime_status": "suspended" });
    expect((await explained(machine.host(), "drive:/dev/sda")).text.at(-1)).toContain("asleep");
    expect(machine.exists("/asked")).toBe(false);
  });

  test("leaves its counters to sudo", async () => {
    const machine = withDrive({ smartctl: { messages: [{ string: "open failed: Permission denied" }] } });
    const { rootWouldAdd, gaps } = await explained(machine.host(), "drive:/dev/sda");
    expect({ rootWouldAdd, gaps }).toEqual({ rootWouldAdd: ["the drive's counters"], gaps: [] });
  });
});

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
