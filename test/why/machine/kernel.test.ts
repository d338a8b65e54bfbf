// All inputs here are invented.

import { expect, test } from "vitest";
import { addDevice } from "../../support/disks.ts";
import { withKernelLog } from "../../support/kernel-log.ts";
import { explained, explainedToUser } from "../../support/why.ts";

test("a disk's I/O errors come with its serial number, unless they are from an earlier boot", async () => {
  const machine = withKernelLog([
    [9, "I/O error, dev sda, sector 8"],
    [8, "I/O error, dev sdb, sector 8"],
  ]);
  addDevice(machine, "sda", { udev: { ID_SERIAL_SHORT: "Z1" } });
  expect((await explainedToUser(machine, "kernel:io:sda")).slice(1)).toEqual([
    "I/O error, dev sda, sector 8",
    "/dev/sda: serial Z1",
  ]);
  machine.write({ "/proc/uptime": "60 60\n" });
  expect((await explainedToUser(machine, "kernel:io:sda")).at(-1)).toContain("may be another disk now");
});

test("a hung task comes with its trace", async () => {
  const lines = [
    "INFO: task cp:9 blocked for more than 120 seconds.",
    "Call Trace:",
    " <TASK>",
    " nfs_wait+0x1/0x2",
  ];
  const machine = withKernelLog(lines.map((line) => [5, line]));
  expect((await explainedToUser(machine, "kernel:hung-task")).slice(1)).toEqual([
    lines[0],
    lines[1],
    lines[3],
  ]);
});

test("an overflow leads to the table's setting", async () => {
  const machine = withKernelLog([[5, "TCP: too many orphaned sockets"]]);
  expect(await explained(machine.host({ uid: 1000 }), "kernel:overflow:orphans")).toMatchObject({
    text: ["From the kernel's log:", "TCP: too many orphaned sockets"],
    next: "sysctl net.ipv4.tcp_max_orphans",
  });
});
