// Every host here is invented.

import fs from "node:fs";
import { describe, expect, test } from "vitest";
import * as check from "../../../src/checks/machine/missing.ts";
import { recordInventory } from "../../../src/probes/changes/inventory-store.ts";
import { judge } from "../../../src/report/verdict.ts";
import { RUNNING } from "../../support/bus.ts";
import { container, engine } from "../../support/engine.ts";
import { NOW } from "../../support/machine.ts";
import { appProcesses } from "../../support/running-services.ts";
import { sampler } from "../../support/sampled.ts";
import { validConfig } from "../../support/sections.ts";
import { socketTables } from "../../support/sockets.ts";
import { bootedMachine } from "../../support/systemd-checks.ts";
import { explained } from "../../support/why.ts";

const UP = "/run/systemd/units/invocation:app.service";
const ENABLED = "/etc/systemd/system/multi-user.target.wants/app.service";
const APP = { [UP]: "", ...appProcesses({}) };
const DOWN = { [UP]: null };

const mounts = (...rows) => ({
  "/proc/self/mountinfo": [["/", "ext4 /dev/vda1 rw"], ...rows]
    .map(([point, rest = "ext4 /dev/sdb1 rw"], at) => `${at + 2} 2 8:${at} / ${point} rw - ${rest}\n`)
    .join(""),
});
const addresses = (...rows) => ({ "/addresses": rows.map((row) => `2: ${row}\n`).join("") });
const disk = (name, serial, removable = "0") => ({
  [`/sys/block/${name}/device`]: serial,
  [`/sys/class/block/${name}/device/serial`]: serial,
  [`/sys/class/block/${name}/removable`]: removable,
});
const bond = (...links) => ({
  "/proc/net/bonding/bond0": links
    .map(([name, mac]) => `Slave Interface: ${name}\nMII Status: up\nPermanent HW addr: ${mac}\n`)
    .join(""),
});
const memory = (mebibytes) => ({ "/proc/meminfo": `MemTotal: ${mebibytes * 1024} kB\n` });

/** A host that has had `count` samples with these files. */
async function running(files, { properties = {}, count = 3, prepare = (_) => {} } = {}) {
  const units = { "app.service": { properties }, "app.socket": RUNNING };
  const manager = { SystemState: "running" };
  const base = { ...mounts(), ...addresses(), ...socketTables("tcp"), ...socketTables("udp") };
  const machine = await bootedMachine(units, { files: { ...base, ...files }, manager });
  machine.program("ip", `cat ${machine.path("/addresses")}`);
  await prepare(machine);
  const samples = sampler(machine, check, { uid: 0 });
  let [now, boots] = [NOW, 0];
  const sample = async (changed = {}, minutesLater = 15) => {
    now += minutesLater * 60_000;
    await recordInventory(machine.write(changed).host({ uid: 0, now: () => now }));
    return samples.sample({ minutesLater });
  };
  const boot = (changed = {}) => sample({ ...changed, "/proc/sys/kernel/random/boot_id": `${++boots}` });
  const reboot = async (changed) => {
    await boot(changed);
    return sample();
  };
  for (let done = 0; done < count; done++) await sample();
  return { machine, units, manager, sample, boot, reboot, login: samples.login };
}

const named = ({ alerts }) => alerts[0]?.message.replace(" did not come back after the reboot", "") ?? null;

const FSTAB = { "/etc/fstab": "/dev/sdb1 /srv ext4 defaults\n" };
const LEASE = "eth0 inet 192.0.2.7/24 scope global dynamic eth0";
const FIXED = "eth0 inet 192.0.2.8/24 scope global eth0";
const TWO_DISKS = { ...disk("sda", "A"), ...disk("sdb", "B") };
const BOND = bond(["eth0", "a"], ["eth1", "b"]);

test.each([
  ["a service that was started by hand", APP, DOWN, "app"],
  ["an enabled service", { ...APP, [ENABLED]: "" }, DOWN, "app"],
  ["a service that was disabled", { ...APP, [ENABLED]: "" }, { ...DOWN, [ENABLED]: null }, null],
  ["a mount made by hand", mounts(["/srv"]), mounts(), "/srv"],
  ["a mount in fstab", { ...mounts(["/srv"]), ...FSTAB }, mounts(), "/srv"],
  ["a mount taken out of fstab", { ...mounts(["/srv"]), ...FSTAB }, { ...mounts(), "/etc/fstab": "" }, null],
  ["a noauto mount", { ...mounts(["/srv"]), "/etc/fstab": "/dev/sdb1 /srv ext4 noauto\n" }, mounts(), null],
  ["a user's mount", mounts(["/srv", "fuse.sshfs a:b rw,user_id=1000,allow_other"]), mounts(), null],
  ["a desktop's mount", mounts(["/media/ana/stick"]), mounts(), null],
  ["an automount", mounts(["/net", "autofs map rw"], ["/net/a", "nfs a:/b rw"]), mounts(), null],
  ["a fixed address", addresses(LEASE, FIXED), addresses(LEASE), "address 192.0.2.8"],
  ["a lease that was not renewed", addresses(LEASE), addresses(), "address 192.0.2.7"],
  ["another lease", addresses(LEASE), addresses(LEASE.replace(".7", ".9")), null],
  ["an address on a renamed link", addresses(FIXED), addresses(FIXED.replaceAll("eth0", "ens3")), null],
  ["a temporary address", addresses("eth0 inet6 2001:db8::1/64 temporary dynamic"), addresses(), null],
  ["an advertised address", addresses("eth0 inet6 2001:db8::1/64 scope global dynamic"), addresses(), null],
  ["an engine's bridge", addresses("docker0 inet 172.17.0.1/16 scope global"), addresses(), null],
  ["a bond's member", BOND, bond(["eth0", "a"]), "eth1 in bond0"],
  ["renamed members", BOND, bond(["ens1", "a"], ["ens2", "b"]), null],
  ["a disk", TWO_DISKS, { ...disk("sda", "B"), ...disk("sdb", null) }, "the disk that was sda"],
  ["renamed disks", TWO_DISKS, { ...disk("sda", "B"), ...disk("sdb", "A") }, null],
  ["a replaced disk", TWO_DISKS, disk("sdb", "C"), null],
  ["a removable disk", { ...TWO_DISKS, ...disk("sdc", "C", "1") }, disk("sdc", null), null],
  ["a memory module", memory(65536), memory(61440), "part of the 64.0 GiB of memory"],
  ["a little memory", memory(65536), memory(65000), null],
  [
    "a new crash kernel",
    memory(4096),
    { ...memory(3584), "/sys/kernel/kexec_crash_size": `${2 ** 29}` },
    null,
  ],
])("%s", async (_, before, after, expected) => {
  const { reboot } = await running(before);
  expect(named(await reboot(after))).toBe(expected);
});

describe("services", () => {
  test.each([
    ["masked", { load: "masked" }],
    ["removed", { load: "not-found" }],
    ["started by a socket", { triggers: ["app.socket"] }],
    ["waiting for its start", { job: 7 }],
    ["a one-shot", { properties: { Type: ["s", "oneshot"] } }],
    ["a package's helper", { properties: { UnitFileState: ["s", "static"], FragmentPath: ["s", "/lib/a"] } }],
  ])("one that is %s is not missing", async (_, unit) => {
    const { units, reboot } = await running(APP);
    units["app.service"] = unit;
    expect(named(await reboot(DOWN))).toBeNull();
  });

  test("one that was disabled long before the reboot, and left running, is not missing", async () => {
    const { sample, reboot } = await running({ ...APP, [ENABLED]: "" });
    for (let count = 0; count < 5; count++) await sample({ [ENABLED]: null });
    expect(named(await reboot(DOWN))).toBeNull();
  });
});

describe("ports", () => {
  const listening = (...ports) => socketTables("tcp", ...ports.map((port) => ["0.0.0.0", port]));
  const prepare = (machine) => machine.link("/proc/70/fd/3", "socket:[100]");

  test.each([
    ["a running service's", listening(8080), listening(), "port 8080 (app)"],
    ["a missing service's", listening(8080), { ...listening(), ...DOWN }, "app"],
    ["an ephemeral one", listening(40000), listening(), null],
    ["a session's", listening(8080, 6010), listening(8080), null],
  ])("%s", async (_, before, after, expected) => {
    const { reboot } = await running({ ...APP, ...before }, { prepare });
    expect(named(await reboot(after))).toBe(expected);
  });

  test("a service that picks another port at each start has lost none", async () => {
    const { reboot } = await running({ ...APP, ...listening(700) }, { prepare });
    expect(named(await reboot(listening(701)))).toBeNull();
  });
});

test("a container that stays down is missing, and one that was removed or was stopped before is not", async () => {
  const list = [container("db", "Up 2 days"), container("old", "Up 2 days"), container("job", "Exited (0)")];
  const prepare = (machine) => engine(machine, "/run/docker.sock", list);
  const { reboot, login } = await running({}, { prepare });
  list.splice(0, 2, container("db", "Exited (0) 1 minute ago"));
  expect((await reboot()).alerts).toMatchObject([
    { message: "container db did not come back after the reboot", next: "docker start db" },
  ]);
  list[0] = container("db", "Up 1 second");
  expect(named(await login())).toBeNull();
});

describe("timing", () => {
  test("two samples before the reboot are too few", async () => {
    const { reboot } = await running(APP, { count: 2 });
    expect(named(await reboot(DOWN))).toBeNull();
  });

  test("what stops without a reboot, or stopped before it, is not missing", async () => {
    const { sample, reboot } = await running(APP);
    expect(named(await sample(DOWN))).toBeNull();
    expect(named(await reboot())).toBeNull();
  });

  test("it waits for a second sample and for the boot, but not for a boot that never ends", async () => {
    const { manager, boot, sample } = await running(APP);
    expect(named(await boot(DOWN))).toBeNull();
    manager.SystemState = "starting";
    expect([named(await sample()), named(await sample()), named(await sample())]).toEqual([
      null,
      null,
      "app",
    ]);
  });

  test("it shrinks as things return, and ends after 3 days", async () => {
    const { machine, units, reboot, sample, login } = await running({ ...APP, ...mounts(["/srv"]) });
    expect(named(await reboot({ ...DOWN, ...mounts() }))).toBe("/srv, app");
    units["app.service"] = RUNNING;
    machine.write(APP);
    expect(named(await login())).toBe("/srv");
    expect(named(await sample({}, 71 * 60))).toBe("/srv");
    expect(named(await sample({}, 60))).toBeNull();
  });

  test("a second reboot forgets neither what the first lost nor what came back from it", async () => {
    const { boot, reboot } = await running({ ...APP, ...mounts(["/srv"]) });
    await boot(mounts());
    expect(named(await reboot(DOWN))).toBe("/srv, app");
  });
});

test("a part that cannot be read is unknown after the reboot, and is not forgotten before it", async () => {
  const { sample, reboot } = await running(addresses(FIXED));
  await sample({ "/addresses": null });
  const { alerts, unknowns } = await reboot();
  expect([alerts, unknowns]).toEqual([[], [expect.stringContaining("whether the addresses came back")]]);
  expect(named(await sample(addresses()))).toBe("address 192.0.2.8");
});

test("an inventory that could not be stored after the reboot is no all-clear", async () => {
  const { machine } = await running(APP);
  machine.write({ "/proc/sys/kernel/random/boot_id": "next" });
  await expect(sampler(machine, check, { uid: 0 }).sample()).rejects.toThrow("could not be stored");
});

test("what another alert names is left out, even if that alert is ignored", async () => {
  const { reboot } = await running({ ...APP, ...mounts(["/srv"]) });
  const { data } = await reboot({ ...DOWN, ...mounts() });
  const reading = (rules) => ({ section: "test", status: "ok", data, options: {}, rules });
  const beside = async (findings, ignored = []) => {
    const others = findings.map((each) => ({ severity: "warning", message: each.id, ...each }));
    const readings = [reading(check), reading({ alerts: () => others })];
    const { alerts } = await judge(readings, { now: NOW, display: validConfig({}).display }, ignored);
    return named({ alerts: alerts.filter(({ id }) => id.startsWith("missing:")) });
  };
  expect(await beside([{ id: "unit:other.service" }])).toBe("/srv, app");
  expect(await beside([{ id: "unit:app.service" }], ["unit:app.service"])).toBe("/srv");
  expect(
    await beside([{ id: "unit:app.service" }, { id: "unit:srv.mount", sameAs: "mount:/srv" }]),
  ).toBeNull();
});

test("only why gives a disk's serial number", async () => {
  const { machine, reboot } = await running({ ...disk("sda", "A"), ...disk("sdb", "WD-1234") });
  fs.rmSync(machine.path("/sys/block/sdb"), { recursive: true });
  const [alert] = (await reboot()).alerts;
  expect(JSON.stringify(alert)).not.toContain("WD-1234");
  const { text } = await explained(machine.host({ uid: 0 }), alert);
  expect(String(text)).toContain("the disk that was sdb: unknown model, serial number WD-1234");
});
