import fs from "node:fs";
import { expect, test } from "vitest";
import * as check from "../../../src/checks/services/enabled-services.ts";
import { recordInventory } from "../../../src/probes/changes/inventory-store.ts";
import { FAILED, RUNNING } from "../../support/bus.ts";
import { sampledByRoot, startUpgrade, WANTED } from "../../support/running-services.ts";
import { timestampAgo } from "../../support/systemd-checks.ts";

const linkOf = (unit) => `/etc/systemd/system/multi-user.target.wants/${unit}`;
const ended = (ranFor, code = 1) => ({
  ExecMainCode: ["i", code],
  ExecMainStartTimestamp: timestampAgo(60 + ranFor),
  ExecMainExitTimestamp: timestampAgo(60),
  ActiveExitTimestamp: timestampAgo(60),
  InactiveEnterTimestamp: timestampAgo(60),
});
const STOPPED = { ...ended(9000), ActiveExitTimestamp: timestampAgo(61) };
const NOTIFY = { Type: ["s", "notify"] };
const REMAINS = { Type: ["s", "oneshot"], RemainAfterExit: ["b", true] };

async function withApp(properties, { unit = {}, name = "app.service", files = {}, ...settings } = {}) {
  const units = {
    [name]: { ...unit, properties: { ...WANTED, ...properties } },
    "app.socket": RUNNING,
    "rival.service": RUNNING,
    "srv.mount": FAILED,
    "run-rpc_pipefs.mount": FAILED,
    "rpc_pipefs.target": { properties: { Requires: ["as", ["app.service", "run-rpc_pipefs.mount"]] } },
    "multi-user.target": { ...RUNNING, properties: { ActiveEnterTimestamp: timestampAgo(9000) } },
  };
  const bus = { "/usr/share/dbus-1/system-services/org.app.service": "" };
  const sampled = await sampledByRoot(check, units, {
    files: { [linkOf(name)]: "", ...bus, ...files },
    ...settings,
  });
  return { units, ...sampled };
}

test.each([
  ["was stopped", STOPPED, "stopped 16 minutes ago"],
  ["got a signal", ended(5, 2), "ended by a signal 16 minutes ago"],
  ["is a daemon and exited", { ...ended(9000), ...NOTIFY }, "exited 16 minutes ago"],
  ["is a daemon and was never started", NOTIFY, "it is enabled, but was never started"],
  [
    "needs a failed mount",
    { ...STOPPED, Requires: ["as", ["srv.mount"]] },
    "it needs srv.mount, which has failed",
  ],
  ["has a broken file", {}, "its unit file has an error", { unit: { load: "bad-setting" } }],
])("a service that %s alerts", async (_, properties, detail, settings = {}) => {
  const { twice } = await withApp(properties, settings);
  expect((await twice()).alerts).toMatchObject([
    { id: "unit:app.service", message: "app is not running", detail },
  ]);
});

test.each([
  ["ended after hours of work", ended(9000)],
  ["is a daemon that found nothing to do", { ...ended(1), ...NOTIFY }],
  ["is a one-shot", { ...STOPPED, Type: ["s", "oneshot"] }],
  ["is a one-shot with nothing to undo", { ...STOPPED, ...REMAINS }],
  [
    "has an unmet condition",
    { ...STOPPED, ConditionResult: ["b", false], ConditionTimestamp: timestampAgo(9) },
  ],
  ["D-Bus starts", { ...STOPPED, BusName: ["s", "org.app"] }],
  ["a rival has replaced", { ...STOPPED, ConflictedBy: ["as", ["rival.service"]] }],
  ["lacks its device", { ...STOPPED, BindsTo: ["as", ["dev-ttyUSB0.device"]] }],
  ["is for another target", { ...STOPPED, WantedBy: ["as", ["sleep.target"]] }],
  ["has a socket", STOPPED, { unit: { triggers: ["app.socket"] } }],
  ["is about to start", STOPPED, { unit: { job: 7 } }],
  ["is masked", STOPPED, { unit: { load: "masked" } }],
  ["a shutdown has stopped", STOPPED, { manager: { SystemState: "stopping" } }],
])("a service that %s is silent", async (_, properties, settings = {}) => {
  const { twice } = await withApp(properties, settings);
  expect((await twice()).messages).toEqual([]);
});

test.each([
  ["is named", {}, ["it needs run-rpc_pipefs.mount, which has failed"]],
  ["is silent in a container, which may not mount it", { "/run/systemd/container": "lxc\n" }, []],
])("a failed mount that a service needs through a target %s", async (_, files, details) => {
  const { twice } = await withApp({ ...NOTIFY, Requires: ["as", ["rpc_pipefs.target"]] }, { files });
  expect((await twice()).alerts.map(({ detail }) => detail)).toEqual(details);
});

test("a service that never ran alerts only if it was enabled before the boot", async () => {
  const { machine, twice } = await withApp({});
  const link = machine.path(linkOf("app.service"));
  fs.utimesSync(link, 0, 2 ** 32);
  expect((await twice()).messages).toEqual([]);
  fs.utimesSync(link, 0, 1);
  expect((await twice()).alerts).toMatchObject([{ detail: "it was not started at boot" }]);
});

test("a fresh stop waits for a second sample and for the end of an upgrade, and a start shows at once", async () => {
  const { machine, units, sample, login } = await withApp(STOPPED);
  expect((await sample()).messages).toEqual([]);
  startUpgrade(machine);
  expect((await sample()).messages).toEqual([]);
  machine.write({ "/proc/locks": "" });
  expect((await sample()).alerts).toMatchObject([{ next: "systemctl start app.service" }]);
  units["app.service"] = RUNNING;
  expect((await login()).messages).toEqual([]);
});

test("an upgrade that hangs does not excuse a stop for good", async () => {
  const { machine, twice } = await withApp({ ...STOPPED, InactiveEnterTimestamp: timestampAgo(7200) });
  startUpgrade(machine);
  expect((await twice()).messages).toEqual(["warning: app is not running"]);
});

test("a stopped tunnel alerts, and its next step only shows it", async () => {
  const ExecStop = ["a(sasb)", [["/usr/bin/wg-quick", [], false]]];
  const { twice } = await withApp({ ...STOPPED, ...REMAINS, ExecStop }, { name: "wg-quick@wg0.service" });
  expect((await twice()).alerts).toMatchObject([{ next: "systemctl status wg-quick@wg0.service" }]);
});

test("a service without a link counts once it was seen to run", async () => {
  const files = { [linkOf("app.service")]: null };
  const { machine, sample } = await withApp(STOPPED, { files, started: { "app.service": 9000 } });
  await recordInventory(machine.host({ uid: 0 }));
  expect((await sample()).messages).toEqual([]);
  machine.write({ "/run/systemd/units/invocation:app.service": null });
  // The inventory forgets it after a few samples, and the alert stays.
  for (let count = 0; count < 6; count++) {
    await recordInventory(machine.host({ uid: 0 }));
    expect((await sample()).messages).toEqual(["warning: app is not running"]);
  }
});

test("on a host without samples, the check itself notes what runs", async () => {
  const files = { [linkOf("app.service")]: null };
  const { machine } = await withApp(STOPPED, { files, started: { "app.service": 9000 } });
  const look = () => check.collect(machine.host({ uid: 0 }), null, { config: { waitsFor: "none" } });
  expect((await look()).down).toEqual([]);
  machine.write({ "/run/systemd/units/invocation:app.service": null });
  expect((await look()).down).toMatchObject([{ unit: "app.service" }]);
});
