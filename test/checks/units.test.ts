import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { CHECKS } from "../../src/checks/index.ts";
import * as clock from "../../src/checks/machine/clock.ts";
import * as oldLibraries from "../../src/checks/upkeep/old-libraries.ts";
import { Absent } from "../../src/host/errors.ts";
import { FAILED, RUNNING, serve, startSystemd, variant } from "../support/bus.ts";
import { HEALTHY, Machine, NOW } from "../support/machine.ts";
import { show } from "../support/sections.ts";

const microseconds = (secondsAgo) => ["t", BigInt(NOW - secondsAgo * 1000) * 1000n];
const only = (name) =>
  Object.fromEntries(
    Object.keys(CHECKS).flatMap((key) => (key === name ? [] : [[key, key === "forecast" ? null : false]])),
  );

async function booted(units = {}, { files = {}, manager = {}, started = {} } = {}) {
  const machine = new Machine({ ...HEALTHY, ...files }).directories("/run/systemd/system");
  for (const [unit, secondsAgo] of Object.entries(started)) {
    const link = `/run/systemd/units/invocation:${unit}`;
    fs.lutimesSync(machine.link(link, "0123").path(link), 0, NOW / 1000 - secondsAgo);
  }
  const override = ({ member, body }) =>
    member === "Get" && body[1] in manager ? variant("s", manager[body[1]]) : null;
  await startSystemd(machine, units, { override });
  return machine;
}

/** No service is listed unless the test lists one. */
const verdict = (machine, check, services = { none: { optional: true } }, alerts = {}) =>
  show(machine.host(), { alerts: { ...only(check), ...alerts }, services }, 200);

describe("failed units", () => {
  const failing = (names, files) =>
    booted(Object.fromEntries(names.map((name) => [name, FAILED])), { files });

  test("what sets up the kernel is a fault on a host, but not in a container", async () => {
    const names = ["srv.mount", "sys-kernel-debug.mount", "systemd-journald-audit.socket"];
    expect((await verdict(await failing(names), "failed_units")).alerts).toHaveLength(3);
    const guest = await failing(names, { "/run/systemd/container": "lxc\n" });
    expect((await verdict(guest, "failed_units")).alerts).toEqual(["critical: srv.mount has failed"]);
  });

  test("instances share a row, but each is an alert of its own and can be ignored", async () => {
    const machine = await failing(["a@1.service", "a@2.service", "a@3.service", "a@4.service", "z.service"]);
    const { lines, alerts } = await verdict(machine, "failed_units", undefined, {
      ignore: ["a@1 has failed"],
    });
    expect(lines.slice(1)).toEqual(["    ✖ a@2 has failed, and 2 more like it", "    ✖ z has failed"]);
    expect(alerts).toHaveLength(4);
  });

  test("a unit for one connection or command only warns, and an ended session is nothing", async () => {
    const names = [
      "run-u7.service",
      "session-c2.scope",
      "sshd@3-192.0.2.1:22-192.0.2.9:4000.service",
      "postgresql@15-main.service",
    ];
    expect((await verdict(await failing(names), "failed_units")).alerts).toEqual([
      "critical: postgresql@15-main has failed",
      "warning: run-u7 has failed",
      "warning: sshd@3-192.0.2.1:22-192.0.2.9:4000 has failed",
    ]);
  });
});

describe("a stopped unit", () => {
  const ENABLED = { UnitFileState: ["s", "enabled"], WantedBy: ["as", ["multi-user.target"]] };
  const WARNING = ["warning: web is not running"];
  const CRITICAL = ["critical: web is not running"];
  const unmet = { ConditionResult: ["b", false], ConditionTimestamp: microseconds(9) };

  test.each([
    ["is enabled", {}, WARNING, CRITICAL],
    ["is disabled", { properties: { UnitFileState: ["s", "disabled"] } }, [], CRITICAL],
    ["is for another target", { properties: { WantedBy: ["as", ["sleep.target"]] } }, [], CRITICAL],
    ["is masked", { load: "masked" }, [], CRITICAL],
    ["is missing", { load: "not-found" }, [], ["critical: web is not installed"]],
    ["has an unmet condition", { properties: unmet }, [], CRITICAL],
    ["runs once", { properties: { Type: ["s", "oneshot"] } }, [], []],
    ["has a socket", { triggers: ["web.socket"] }, [], []],
    ["is about to start", { job: 7 }, [], []],
    ["waits for the boot", { system: "starting" }, [], []],
    [
      "ran during a boot that hangs",
      { system: "starting", properties: { InactiveEnterTimestamp: microseconds(9) } },
      WARNING,
      CRITICAL,
    ],
  ])("that %s", async (_, { system = "running", ...unit }, listed, required) => {
    const web = { ...unit, properties: { ...ENABLED, ...unit.properties } };
    const units = { "web.service": web, "web.socket": RUNNING, "multi-user.target": RUNNING };
    const machine = await booted(units, { manager: { SystemState: system } });
    expect((await verdict(machine, "stopped_units", { web: { optional: true } })).alerts).toEqual(listed);
    expect(
      (await verdict(machine, "stopped_units", { web: { optional: true, required: true } })).alerts,
    ).toEqual(required);
  });
});

test("without systemd, a list of optional units is left out of the banner but not of the report", async () => {
  const optional = await show(new Machine().host(), { services: { a: { optional: true } } });
  expect([optional.text, optional.status]).toEqual(["", "unavailable"]);
  const required = await show(new Machine().host(), { services: { a: { optional: true, required: true } } });
  expect(required.text).toContain("unavailable");
});

describe("before the journal is read, a service", () => {
  const waiting = (result, seconds) => ({
    active: "activating",
    sub: "auto-restart",
    properties: {
      Result: ["s", result],
      ExecMainStartTimestamp: microseconds(seconds),
      ExecMainExitTimestamp: microseconds(0),
    },
  });

  test.each([
    ["that failed again after 2 s", waiting("exit-code", 2), 9, null, ["critical: app keeps crashing"]],
    ["that failed after a day", waiting("exit-code", 86_400), 9, null, []],
    ["that ends cleanly", waiting("success", 2), 9, null, []],
    ["that runs between restarts", RUNNING, 9, 5, ["warning: app has just been restarted again"]],
    ["that was restarted only twice", RUNNING, 2, 5, []],
    ["that has recovered", RUNNING, 900, 3600, []],
  ])("%s", async (_, unit, restarts, age, expected) => {
    const app = { ...unit, properties: { ...unit.properties, NRestarts: ["u", restarts] } };
    const machine = await booted({ "app.service": app }, { started: age ? { "app.service": age } : {} });
    expect((await verdict(machine, "crash_loops")).alerts).toEqual(expected);
  });
});

describe("old libraries", () => {
  const task = (pid, group, path, { permissions = "r-xp", pids = pid } = {}) => ({
    [`/proc/${pid}/cgroup`]: `1:name=systemd:/\n0::${group}\n`,
    [`/proc/${pid}/status`]: `NSpid:\t${pids}\nNSpgid:\t1\n`,
    [`/proc/${pid}/maps`]: `7f00-7f10 ${permissions} 00000000 fe:01 42     ${path} (deleted)\n`,
  });
  const LIBRARY = "/usr/lib/libssl.so.3";

  test("are one alert, whose command spares what must not be restarted", () => {
    const machine = new Machine({
      ...task(7, "/system.slice/dbus.service", LIBRARY),
      ...task(8, "/system.slice/system-db.slice/db@a.service/worker", "/opt/db/server"),
      "/opt/db/server": "",
    });
    expect(oldLibraries.alerts(oldLibraries.collect(machine.host()))).toMatchObject([
      {
        message: "2 services still run old libraries",
        detail: "db@a, dbus",
        next: "systemctl restart db@a.service",
      },
    ]);
  });

  test("are not generated code, data, or the code of a login or a container", () => {
    const unit = "/system.slice/app.service";
    const generated = ["/memfd:jit", "/tmp/ffi1", "/dev/zero", "/var/lib/app/jna1.tmp", "/opt/app/work/1.so"];
    const machine = new Machine({
      ...Object.assign({}, ...generated.map((path, index) => task(10 + index, unit, path))),
      ...task(2, unit, "/usr/lib/locale/locale-archive", { permissions: "r--p" }),
      ...task(3, unit, LIBRARY, { pids: "3\t1" }),
      ...task(4, "/user.slice/user-0.slice/user@0.service/init.scope", LIBRARY),
    });
    expect(oldLibraries.collect(machine.host())).toEqual([]);
  });
});

describe("the clock", () => {
  const CHRONY = { "chrony.service": 9000 };

  test.each([
    ["has no daemon", {}, false, true],
    ["is synchronised", {}, true, false],
    ["is left to the hypervisor", { manager: { Virtualization: "kvm" } }, false, false],
    [
      "has a daemon that fails in a guest",
      { manager: { Virtualization: "kvm" }, started: CHRONY, leap: "Not synchronised" },
      false,
      true,
    ],
    ["is kept by chrony without rtcsync", { started: CHRONY, leap: "Normal" }, false, false],
  ])("%s", async (_, setting, isSynchronised, alerts) => {
    const machine = (await booted({}, setting)).program(
      "chronyc",
      `echo 'Leap status     : ${setting.leap}'`,
    );
    await serve(machine, "org.freedesktop.timedate1", () => variant("b", isSynchronised));
    expect(() => clock.cacheTriggers(machine.host())).not.toThrow();
    const messages = clock.alerts(await clock.collect(machine.host())).map(({ message }) => message);
    expect(messages).toEqual(alerts ? ["the clock is not synchronised"] : []);
  });

  test.each([
    ["in a container", { files: { "/run/systemd/container": "lxc" } }],
    ["just after boot", { files: { "/proc/uptime": "900.0 1.0" } }],
    ["just after its daemon was started", { started: { "chrony.service": 60 } }],
  ])("is not judged %s", async (_, setting) => {
    const host = (await booted({}, setting)).host();
    expect(() => clock.cacheTriggers(host)).toThrow(Absent);
  });
});

test.each([
  ["reboot", 3600, ["warning: a reboot is scheduled for Wed 15 Jul 19:00"]],
  ["poweroff", 60, ["warning: a shutdown is scheduled for Wed 15 Jul 18:01"]],
  ["dry-reboot", 3600, []],
  ["reboot", -3600, []],
])("a %s that is scheduled in %d s", async (mode, seconds, expected) => {
  const files = {
    "/run/systemd/shutdown/scheduled": `USEC=${NOW + seconds * 1000}000\nWARN_WALL=1\nMODE=${mode}\n`,
  };
  expect((await verdict(await booted({}, { files }), "scheduled_shutdown")).alerts).toEqual(expected);
});
