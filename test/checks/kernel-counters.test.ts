// The checks that read one of the kernel's counters: pressure, tables, ECC, bonds and voltage. Inputs are invented.

import { expect, test } from "vitest";
import { HEALTHY, Machine } from "../support/machine.ts";
import { show } from "../support/sections.ts";

const verdict = (files, alerts = {}) =>
  show(new Machine({ ...HEALTHY, ...files }).host(), { alerts, general_info: {} });

const CONTAINER = { "/run/systemd/container": "lxc", "/sys/fs/cgroup/memory.max": "max" };
const pressure = (some, full) =>
  `some avg10=90.00 avg60=50.00 avg300=${some} total=9\nfull avg10=80.00 avg60=40.00 avg300=${full} total=9\n`;
const PRESSURE = { "/proc/pressure/memory": pressure("30.00", "12.00") };
const conntrack = (count, max) => ({
  "/proc/sys/net/netfilter/nf_conntrack_count": `${count}\n`,
  "/proc/sys/net/netfilter/nf_conntrack_max": `${max}\n`,
});
const HANDLES = { "/proc/sys/fs/file-nr": "990\t0\t1000\n" };
const ecc = (uncorrected) => ({
  "/sys/devices/system/edac/mc/mc0/ue_count": `${uncorrected}\n`,
  "/sys/devices/system/edac/mc/mc0/ce_count": "14\n",
});
const bond = (...states) => ({
  "/proc/net/bonding/bond0": `MII Status: up\n${states.map((state, index) => `\nSlave Interface: eno${index}\nMII Status: ${state}\nLink Failure Count: 3\n`).join("")}`,
});
const [SWITCH, NOBODY] = ["02:00:00:00:10:01", "00:00:00:00:00:00"];
const lacpLink = (name, churn, partner) =>
  `\nSlave Interface: ${name}\nMII Status: up\nPartner Churn State: ${churn}\ndetails partner lacp pdu:\n    system mac address: ${partner}\n`;
const lacp = (churn, partner) => ({
  "/proc/net/bonding/bond0": `MII Status: up\n${lacpLink("eno0", "none", SWITCH)}${lacpLink("eno1", churn, partner)}`,
});
const voltage = (name, alarm) => ({
  "/sys/class/hwmon/hwmon1/name": `${name}\n`,
  "/sys/class/hwmon/hwmon1/in0_lcrit_alarm": `${alarm}\n`,
});

test.each([
  ["memory_pressure", "warning: processes waited for memory 12% of the last 5 minutes", PRESSURE],
  [
    "memory_pressure",
    "critical: processes waited for memory 50% of the last 5 minutes",
    { ...CONTAINER, "/sys/fs/cgroup/memory.pressure": pressure("60.00", "50.00") },
  ],
  ["kernel_tables", "warning: the connection tracking table is 90% full", conntrack(900, 1000)],
  ["kernel_tables", "critical: the file handle table is 99% full", HANDLES],
  [
    "kernel_tables",
    "warning: the process table is 91% full",
    { "/proc/sys/kernel/pid_max": "4194304", "/proc/sys/kernel/threads-max": "220" },
  ],
  [
    "kernel_tables",
    "warning: the process table is 95% full",
    { ...CONTAINER, "/sys/fs/cgroup/pids.current": "95", "/sys/fs/cgroup/pids.max": "100" },
  ],
  ["ecc", "critical: memory controller mc0 has had 2 uncorrectable errors", ecc(2)],
  ["bonding", "warning: bond0 has 1 of 2 links up", bond("up", "down")],
  ["bonding", "critical: bond0 has 0 of 2 links up", bond("down", "down")],
  ["bonding", "warning: bond0 has no LACP partner on eno1", lacp("churned", NOBODY)],
  ["under_voltage", "warning: the power supply's voltage is too low", voltage("rpi_volt", 1)],
])("%s says %s", async (key, alert, files) => {
  expect((await verdict(files)).alerts).toEqual([alert]);
  expect((await verdict(files, { [key]: false })).alerts).toEqual([]);
});

test.each([
  ["a brief or partial stall", { "/proc/pressure/memory": pressure("30.00", "9.99") }],
  ["pressure on I/O", { "/proc/pressure/io": pressure("100.00", "100.00") }],
  ["pressure that is switched off", { "/proc/pressure/memory": "" }],
  ["a table without a limit", conntrack(900, 0)],
  ["process ids that are about to wrap", { "/proc/sys/kernel/pid_max": "4250" }],
  ["corrected memory errors", ecc(0)],
  ["a bond whose link came back", bond("up", "up")],
  ["a link that is still negotiating", lacp("monitoring", NOBODY)],
  ["a link that stands by for a second switch", lacp("churned", SWITCH)],
  ["the module's empty bond", bond()],
  ["a bond that is switched off", { ...bond("down", "down"), "/sys/class/net/bond0/flags": "0x1402\n" }],
  ["a voltage that has recovered", voltage("rpi_volt", 0)],
  ["another chip's alarm", voltage("ina226", 1)],
  ["a container's host", { ...CONTAINER, ...PRESSURE, ...HANDLES, ...ecc(2), ...voltage("rpi_volt", 1) }],
])("nothing is said of %s", async (_, files) => {
  expect((await verdict(files)).report).toMatchObject({ alerts: [], gaps: [] });
});

test("an error count that cannot be read is not taken for 0", async () => {
  expect((await verdict(ecc(""))).report.gaps).toMatchObject([{ section: "hardware" }]);
});
