import { expect, test } from "vitest";
import { FAILED } from "../../support/bus.ts";
import { bootedMachine, showCheck } from "../../support/systemd-checks.ts";

const failing = (names, files) =>
  bootedMachine(Object.fromEntries(names.map((name) => [name, FAILED])), { files });

test("what sets up the kernel is a fault on a host, but not in a container", async () => {
  const names = ["srv.mount", "sys-kernel-debug.mount", "systemd-journald-audit.socket"];
  expect((await showCheck(await failing(names), "failed_units")).alerts).toHaveLength(3);
  const guest = await failing(names, { "/run/systemd/container": "lxc\n" });
  expect((await showCheck(guest, "failed_units")).alerts).toEqual(["critical: srv.mount has failed"]);
});

test("instances share a row, but each is an alert of its own and can be ignored", async () => {
  const machine = await failing(["a@1.service", "a@2.service", "a@3.service", "a@4.service", "z.service"]);
  const { lines, alerts } = await showCheck(machine, "failed_units", undefined, {
    ignore: ["a@1 has failed"],
  });
  expect(lines.slice(1)).toEqual(["    ✖ a@2 has failed, and 2 more like it", "    ✖ z has failed"]);
  expect(alerts).toHaveLength(4);
});

test("a unit for one command only warns, and an ended session or connection is nothing", async () => {
  const names = [
    "run-u7.service",
    "session-c2.scope",
    "sshd@3-192.0.2.1:22-192.0.2.9:4000.service",
    "postgresql@15-main.service",
  ];
  expect((await showCheck(await failing(names), "failed_units")).alerts).toEqual([
    "critical: postgresql@15-main has failed",
    "warning: run-u7 has failed",
  ]);
});

test("an ordinary user's manager is theirs to kill, unlike root's or a service account's", async () => {
  const names = ["user@0", "user@998", "user@1000", "user-runtime-dir@1000"].map((name) => `${name}.service`);
  expect((await showCheck(await failing(names), "failed_units")).alerts).toEqual([
    "critical: user@0 has failed",
    "critical: user@998 has failed",
  ]);
});

test.each([
  [[255, 255, 255], []],
  [[203, 203, 203], ["warning: echo@0-71-1000 has failed"]],
  [[255, 203, 203], ["warning: echo@2-71-1000 has failed"]],
])("connections that ended with %j are one alert at most", async (codes, expected) => {
  const units = codes.map((code, at) => [
    `echo@${at}-71-1000.service`,
    { ...FAILED, properties: { ExecMainStatus: ["i", code] } },
  ]);
  const machine = await bootedMachine(Object.fromEntries(units));
  expect((await showCheck(machine, "failed_units")).alerts).toEqual(expected);
});
