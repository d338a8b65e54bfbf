// All inputs here are invented.

import { expect, test } from "vitest";
import { CONTAINER, showWith } from "../../support/kernel-counters.ts";

const pressure = (some, full) =>
  `some avg10=90.00 avg60=50.00 avg300=${some} total=9\nfull avg10=80.00 avg60=40.00 avg300=${full} total=9\n`;
const PRESSURE = { "/proc/pressure/memory": pressure("30.00", "12.00") };

test.each([
  ["warning: processes waited for memory 12% of the last 5 minutes", PRESSURE],
  [
    "critical: processes waited for memory 50% of the last 5 minutes",
    { ...CONTAINER, "/sys/fs/cgroup/memory.pressure": pressure("60.00", "50.00") },
  ],
])("it says %s", async (alert, files) => {
  expect((await showWith(files)).alerts).toEqual([alert]);
  expect((await showWith(files, { memory_pressure: false })).alerts).toEqual([]);
});

test.each([
  ["a brief or partial stall", { "/proc/pressure/memory": pressure("30.00", "9.99") }],
  ["pressure on I/O", { "/proc/pressure/io": pressure("100.00", "100.00") }],
  ["pressure that is switched off", { "/proc/pressure/memory": "" }],
  ["a container's host", { ...CONTAINER, ...PRESSURE }],
])("nothing is said of %s", async (_, files) => {
  expect((await showWith(files)).report).toMatchObject({ alerts: [], gaps: [] });
});

test.each([
  ["a user at a limit", 900, "12.00", 7, false],
  ["a machine that is short", 100, "12.00", 7, true],
  ["a service that waits", 900, "1.00", 7, true],
  ["users who met no limit", 900, "12.00", 0, true],
])("pressure from %s", async (_, available, users, hits, isAlert) => {
  const { report } = await showWith({
    ...PRESSURE,
    "/proc/meminfo": `MemTotal: 1000 kB\nMemAvailable: ${available} kB\n`,
    "/sys/fs/cgroup/user.slice/memory.pressure": pressure("30.00", users),
    "/sys/fs/cgroup/user.slice/memory.events": `high ${hits}\nmax 0\n`,
  });
  expect(report.alerts.some(({ id }) => id === "pressure:memory")).toBe(isAlert);
});
