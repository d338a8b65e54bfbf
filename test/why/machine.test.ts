// All inputs here are invented.

import { describe, expect, test } from "vitest";
import { startSystemd } from "../support/bus.ts";
import { addDevice } from "../support/disks.ts";
import { withKernelLog } from "../support/kernel-log.ts";
import { NOW } from "../support/machine.ts";
import { explained } from "../support/why.ts";

const textOf = async (machine, id, config) => (await explained(machine.host({ uid: 1000 }), id, config)).text;

describe("an OOM kill", () => {
  const report = (prefix) =>
    [
      "java invoked oom-killer: gfp_mask=0xcc0",
      "memory: usage 2097152kB, limit 2097152kB, failcnt 9",
      "[    812]  1000   812   900000   300000   2789376        0             0 java",
      "[    813]  1000   813   900000   100000    90000   10000      0   2789376        0          -100 side car",
      "oom-kill:constraint=CONSTRAINT_MEMCG,task_memcg=/system.slice/app.service,task=java,pid=812,uid=1000",
      `${prefix}: Killed process 812 (java) total-vm:9kB, anon-rss:1048576kB, file-rss:524288kB, shmem-rss:0kB`,
    ].map((line) => [30, line]);

  test("has the victim, the limit then and now, and who held the memory", async () => {
    const machine = withKernelLog(report("Memory cgroup out of memory"));
    const properties = { MemoryMax: ["t", 4n * 1024n ** 3n] };
    await startSystemd(machine, { "app.service": { active: "active", memory: 1024 ** 3, properties } });
    expect(await textOf(machine, "oom:java")).toEqual([
      "java (pid 812, in app.service) was killed on Wed 15 Jul 17:30, holding 1.0 GiB.",
      "Its control group had reached its limit of 2.0 GiB.",
      "Of the memory that processes held then:",
      "75%  java",
      "25%  side car",
      "app.service is active now, and uses 1.0 GiB. Its MemoryMax is 4.0 GiB.",
    ]);
  });

  test("blames no limit where the machine ran out", async () => {
    expect((await textOf(withKernelLog(report("Out of memory")), "oom:java"))[1]).toContain("whole machine");
  });

  test("is left to sudo where the journal is closed", async () => {
    const machine = withKernelLog([], { "/var/log/journal/0/system.journal": null });
    expect(await explained(machine.host({ uid: 1000 }), "oom:java")).toMatchObject({
      text: [],
      gaps: [],
      rootWouldAdd: ["the victim and its limit"],
    });
  });
});

test("a disk's I/O errors come with its serial number, unless they are from an earlier boot", async () => {
  const machine = withKernelLog([
    [9, "I/O error, dev sda, sector 8"],
    [8, "I/O error, dev sdb, sector 8"],
  ]);
  addDevice(machine, "sda", { udev: { ID_SERIAL_SHORT: "Z1" } });
  expect((await textOf(machine, "kernel:io:sda")).slice(1)).toEqual([
    "I/O error, dev sda, sector 8",
    "/dev/sda: serial Z1",
  ]);
  machine.write({ "/proc/uptime": "60 60\n" });
  expect((await textOf(machine, "kernel:io:sda")).at(-1)).toContain("may be another disk now");
});

test("a hung task comes with its trace", async () => {
  const lines = [
    "INFO: task cp:9 blocked for more than 120 seconds.",
    "Call Trace:",
    " <TASK>",
    " nfs_wait+0x1/0x2",
  ];
  const machine = withKernelLog(lines.map((line) => [5, line]));
  expect((await textOf(machine, "kernel:hung-task")).slice(1)).toEqual([lines[0], lines[1], lines[3]]);
});

test("ECC errors name the module", async () => {
  const folder = "/sys/devices/system/edac/mc/mc0";
  const machine = withKernelLog([], {
    [`${folder}/dimm0/dimm_ue_count`]: "0",
    [`${folder}/dimm1/dimm_label`]: "DIMM_B1",
    [`${folder}/dimm1/dimm_ue_count`]: "2",
    [`${folder}/dimm1/dimm_ce_count`]: "40",
  });
  expect(await textOf(machine, "ecc:mc0")).toEqual(["DIMM_B1: 2 uncorrectable, 40 corrected"]);
});

test("under-voltage has the firmware's flags in words", async () => {
  const machine = withKernelLog([]).program("vcgencmd", "echo throttled=0x50001");
  expect(await textOf(machine, "power:under-voltage")).toEqual([
    "The firmware reports now: under-voltage.",
    "The firmware reports since the boot: under-voltage, throttling.",
  ]);
});

test("heat has the throttling and the fans, but not those of a suspended card", async () => {
  const machine = withKernelLog([], {
    "/sys/devices/system/cpu/cpu0/thermal_throttle/package_throttle_count": "7",
    "/sys/class/hwmon/hwmon0/name": "nct6775",
    "/sys/class/hwmon/hwmon0/fan1_input": "0",
    "/sys/class/hwmon/hwmon1/fan1_input": "900",
    "/sys/class/hwmon/hwmon1/device/power/runtime_status": "suspended",
  });
  expect(await textOf(machine, "temperature:CPU")).toEqual([
    "The processor has slowed down for heat 7 times since the boot.",
    expect.stringContaining("The fans"),
    "0 rpm  nct6775 fan1",
  ]);
});

test.each([
  ["pids", "task", []],
  ["files", "fd", ["the open files of other users"]],
])("the table of %s names who fills it", async (table, folder, rootWouldAdd) => {
  const machine = withKernelLog([], { "/proc/7/stat": "7 (sh) S 1", "/proc/8/stat": "8 (java) S 1" });
  machine.directories(`/proc/7/${folder}/1`, `/proc/8/${folder}/1`, `/proc/8/${folder}/2`);
  const found = await explained(machine.host({ uid: 1000 }), `table:${table}`);
  expect(found.text.slice(-2)).toEqual(["2  java", "1  sh"]);
  expect(found.rootWouldAdd).toEqual(rootWouldAdd);
});

test("tracked connections are counted by their first direction", async () => {
  const row = (port) =>
    `ipv4     2 tcp      6 60 SYN_RECV src=192.0.2.7 dst=192.0.2.1 sport=${port} dport=443 src=192.0.2.1 dst=192.0.2.7 sport=443 dport=${port}\n`;
  const machine = withKernelLog([], { "/proc/net/nf_conntrack": row(5000) + row(5001) });
  const host = machine.host({ uid: 0 });
  // Root would refuse the programs in a directory that the tests' user owns.
  host.distrust = () => null;
  expect((await explained(host, "table:conntrack")).text).toEqual([
    "Connections by source:",
    "2  192.0.2.7",
    "Connections by destination:",
    "2  tcp port 443",
  ]);
});

test("an unclean boot has the last lines before it, or says that they are lost", async () => {
  const machine = withKernelLog([
    [71, "Invalid user hunter2 from 192.0.2.7 port 9"],
    [70, "Started backup."],
  ]);
  const alert = { id: "boot:unclean", since: NOW - 3_600_000 };
  expect((await textOf(machine, alert)).slice(1)).toEqual([
    "Started backup.",
    "The log stops on Wed 15 Jul 16:50, and the machine was back on Wed 15 Jul 17:00.",
  ]);
  const forgetful = withKernelLog([]);
  forgetful.host().files.remove("/var/log/journal");
  expect(await textOf(forgetful, alert)).toEqual([expect.stringContaining("not kept on disk")]);
});

test("a clock that is adrift has its daemon's servers and log, or lacks a daemon", async () => {
  const machine = withKernelLog([[3, "Can't synchronise: no selectable sources"]]);
  expect(await textOf(machine, "clock:unsynchronised")).toEqual([expect.stringContaining("No time daemon")]);
  machine
    .link("/run/systemd/units/invocation:chrony.service", "0")
    .program("chronyc", "echo '^? 192.0.2.5 0'");
  expect((await textOf(machine, "clock:unsynchronised")).slice(1)).toEqual([
    "Can't synchronise: no selectable sources",
    "From chronyc -n sources:",
    "^? 192.0.2.5 0",
  ]);
});

test("a scheduled shutdown has who asked for it, and its message", async () => {
  const machine = withKernelLog([], {
    "/etc/passwd": "ana:x:1000:1000::/home/ana:/bin/sh\n",
    "/run/systemd/shutdown/scheduled": "USEC=1\nMODE=reboot\nUID=1000\nWALL_MESSAGE=new kernel\n",
  });
  expect(await textOf(machine, "shutdown:scheduled")).toEqual([
    expect.stringMatching(/^It was asked for on .*, as ana\.$/),
    "Its message is: new kernel",
  ]);
});
