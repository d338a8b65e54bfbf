import { expect, test } from "vitest";
import * as oom from "../../../src/checks/machine/oom.ts";
import { Absent } from "../../../src/host/errors.ts";
import { findingsOf, withKernelLog } from "../../support/kernel-log.ts";
import { HEALTHY, Machine, NOW } from "../../support/machine.ts";
import { displayWith, show } from "../../support/sections.ts";

const counter = (kills) => ({ "/proc/vmstat": `pgfault 9\noom_kill ${kills}\n` });
const FIRST_DAY = { "/proc/uptime": "3600.00 1.00\n" };
const killed = (pid, name, cause = "Out of memory") =>
  `${cause}: Killed process ${pid} (${name}) total-vm:90kB, anon-rss:8kB`;
const found = (lines, files) => findingsOf(oom, withKernelLog(lines, files), displayWith());

test("a kill at a unit's limit names the victim, the unit and the limit", async () => {
  const lines = [
    [120, "java invoked oom-killer: gfp_mask=0xcc0(GFP_KERNEL), order=0"],
    [120, "memory: usage 65536kB, limit 65536kB, failcnt 31"],
    [120, "oom-kill:constraint=CONSTRAINT_MEMCG,task_memcg=/system.slice/app.service,task=java,pid=81,uid=0"],
    [120, killed(81, "java", "Memory cgroup out of memory")],
  ];
  expect(await found(lines, counter(1))).toEqual([
    {
      id: "oom:java",
      severity: "warning",
      message: "java was killed for lack of memory 2 hours ago",
      detail: "in app.service, at a limit of 64.0 MiB",
      next: "journalctl -e -u app.service",
      since: NOW - 7_200_000,
    },
  ]);
});

test("a machine that ran out is critical, repeats are one alert, and kills age out", async () => {
  const lines = [
    [1500, killed(1, "old")],
    [90, killed(2, "a (b)")],
    [5, killed(3, "a (b)")],
  ];
  expect(await found(lines, counter(3))).toMatchObject([
    { severity: "critical", message: "a (b) was killed for lack of memory 2 times, last 5 minutes ago" },
  ]);
  expect(await found(lines.slice(0, 1), counter(1))).toEqual([]);
});

test("a kill before the reboot counts, and later a counter at 0 spares the journal", async () => {
  const lines = [[90, killed(2, "java")]];
  expect(await found(lines, { ...counter(0), ...FIRST_DAY })).toMatchObject([{ id: "oom:java" }]);
  await expect(found(lines, counter(0))).rejects.toThrow(Absent);
});

test("without a journal the counter alerts, but only while its kills must be recent", async () => {
  const alertsOn = async (files) =>
    (
      await show(new Machine({ ...HEALTHY, ...counter(2), ...files }).host(), {
        alerts: {},
        general_info: {},
      })
    ).alerts;
  expect(await alertsOn(FIRST_DAY)).toEqual([
    "warning: 2 processes were killed for lack of memory since boot",
  ]);
  expect(await alertsOn({})).toEqual([]);
  expect(await alertsOn({ ...FIRST_DAY, "/.dockerenv": "" })).toEqual([]);
});

test("a container goes by its own cgroup and its own units", async () => {
  const files = {
    "/run/systemd/container": "lxc",
    "/sys/fs/cgroup/memory.max": "max",
    "/sys/fs/cgroup/memory.events": "oom 1\noom_kill 1\n",
  };
  expect(await found([[5, "", { UNIT: "app.service" }]], files)).toMatchObject([{ id: "oom:app" }]);
});

const USERS_GROUP = "/user.slice/user-1000.slice/user@1000.service/app.slice/a.scope";

test.each([
  ["a user's limit", `oom_memcg=${USERS_GROUP}`, "Memory cgroup out of memory", []],
  ["the limit on all users", "oom_memcg=/user.slice", "Memory cgroup out of memory", ["warning", "warning"]],
  [
    "root's limit",
    "oom_memcg=/user.slice/user-0.slice",
    "Memory cgroup out of memory",
    ["warning", "warning"],
  ],
  ["the end of the machine's memory", "global_oom", "Out of memory", ["critical", "critical"]],
])("kills of a user's processes at %s", async (_, constraint, cause, severities) => {
  const lines = [
    [9, `oom-kill:constraint=X,${constraint},task_memcg=${USERS_GROUP},task=a,pid=81,uid=1000`],
    [9, `${killed(81, "a", cause)}, UID:1000 pgtables:4kB`],
    [9, `${killed(82, "unreported", cause)}, UID:1000 pgtables:4kB`],
  ];
  const alerts = await found(lines, { ...counter(2), ...FIRST_DAY });
  expect(alerts.map(({ severity }) => severity)).toEqual(severities);
});

test.each([
  ["oom 2\noom_kill 2\n", null],
  ["oom 0\noom_kill 2\n", { logged: [], unnamed: 2 }],
])("the counter leaves out kills at users' limits: %j", (events, expected) => {
  const files = { ...counter(2), ...FIRST_DAY, "/sys/fs/cgroup/user.slice/memory.events": events };
  expect(oom.fallback(new Machine({ ...HEALTHY, ...files }).host())).toEqual(expected);
});
