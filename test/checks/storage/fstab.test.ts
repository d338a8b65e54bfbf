import { expect, test } from "vitest";
import * as bootDisks from "../../../src/checks/storage/boot-disks.ts";
import * as fstabCheck from "../../../src/checks/storage/fstab.ts";
import { Collection } from "../../../src/report/collection.ts";
import { judge } from "../../../src/report/verdict.ts";
import { FAILED, startSystemd } from "../../support/bus.ts";
import { Machine } from "../../support/machine.ts";
import { hostWithCounts, withMounts } from "../../support/mounts.ts";
import { show, validConfig } from "../../support/sections.ts";

const DATA = "UUID=1 /data ext4 defaults 0 2";
const MISSED = ["critical: /data is not mounted"];

function machineWith(fstab, files = {}) {
  const machine = new Machine({ "/etc/fstab": fstab, "/proc/uptime": "9000.0 1.0", ...files });
  return withMounts(machine, [
    ["/", "ext4"],
    ["/var/my\\040home", "xfs"],
  ]);
}

async function alertsOf(machine, config = {}) {
  return (await show(hostWithCounts(machine), { alerts: {}, storage: {}, ...config })).alerts;
}

test.each([
  [DATA, MISSED],
  ["nas:/data /data/ nfs", MISSED],
  ["UUID=1 /data ext4 noauto,auto", MISSED],
  ["UUID=1 /data ext4 nofail 0 2", ["warning: /data is not mounted"]],
])("%s is missed", async (fstab, alerts) => expect(await alertsOf(machineWith(fstab))).toEqual(alerts));

test.each([
  `  #${DATA}`,
  "UUID=1 /var/my\\040home/ xfs defaults",
  "UUID=1 /home xfs defaults",
  "UUID=1 /data ext4 noauto",
  "UUID=1 /data ext4 x-systemd.automount",
  "UUID=1 /data ext4 x-systemd.wanted-by=backup.service",
  "/swapfile none swap sw\nUUID=2 /swap swap sw",
  "usbfs /proc/bus/usb usbfs defaults",
  "UUID=1 /var/lib/docker/x ext4 defaults",
  "/dev/xvdb /mnt auto defaults,nofail,comment=cloudconfig 0 2",
])("%j is not", async (fstab) => {
  const machine = machineWith(fstab).directories("/var/my home").link("/home", "var/my home");
  expect(await alertsOf(machine)).toEqual([]);
});

test("it has a switch, and a mount that storage names too is missed once", async () => {
  expect(await alertsOf(machineWith(DATA), { alerts: { fstab: false } })).toEqual([]);
  expect(await alertsOf(machineWith(DATA), { storage: { mounts: ["/data"] } })).toEqual(MISSED);
});

test("a container's fstab counts only as far as systemd follows it", async () => {
  const machine = machineWith("LABEL=UEFI /boot/efi vfat defaults\nnas:/data /data nfs", {
    "/.dockerenv": "",
  });
  expect(await alertsOf(machine)).toEqual([]);
  await startSystemd(machine.directories("/run/systemd/system"), {});
  expect(await alertsOf(machine)).toEqual(MISSED);
});

test("a boot gets time to mount, but not for ever", async () => {
  const machine = machineWith(`${DATA}\nUUID=2 /mnt/é-1 ext4 defaults`, { "/proc/uptime": "40.0 1.0" });
  expect(await alertsOf(machine)).toEqual([]);
  const job = [7, "mnt-\\xc3\\xa9\\x2d1.mount", "start", "waiting", "/job", "/unit"];
  const override = ({ member }) => (member === "ListJobs" ? ["a(usssoo)", [[job]]] : null);
  await startSystemd(machine, {}, { override });
  expect(await alertsOf(machine)).toEqual(MISSED);
  machine.write({ "/proc/uptime": "1000.0 1.0" });
  expect(await alertsOf(machine)).toEqual([...MISSED, "critical: /mnt/é-1 is not mounted"]);
});

test("a mount whose unit has failed is one alert, the more urgent one", async () => {
  const machine = machineWith("UUID=1 /mnt/a-b ext4 defaults\nUUID=2 /usb ext4 nofail");
  const units = { "mnt-a\\x2db.mount": FAILED, "srv.mount": FAILED, "usb.mount": FAILED };
  await startSystemd(machine.directories("/run/systemd/system"), units);
  expect(await alertsOf(machine, { services: {} })).toEqual([
    "critical: /mnt/a-b is not mounted",
    "critical: srv.mount has failed",
    "critical: usb.mount has failed",
  ]);
});

test.each(["\u00a0", "\u2003", "\u3000"])("%j is a part of a name, and parts no fields", async (space) => {
  const machine = machineWith(`UUID=1\t/a${space}b ext4 defaults\r\n`);
  expect(await alertsOf(machine)).toEqual([expect.stringMatching(/^critical: \/a.+b is not mounted/)]);
  expect(await alertsOf(withMounts(machine, [[`/a${space}b`, "ext4"]]))).toEqual([]);
});

test("a line that would stop the boot and is not mounted either is one alert", async () => {
  const machine = machineWith(DATA, { "/dev/disk/by-uuid/other": "" }).directories("/run/systemd/system");
  const context = new Collection(machine.host(), validConfig({}));
  const readings = [fstabCheck, bootDisks].map(async (rules) => ({
    section: "storage",
    status: "ok",
    options: {},
    rules,
    data: await rules.collect(context.host, { setting: true }, context),
  }));
  const all = await Promise.all(readings);
  const idsOf = async (some) => (await judge(some, context)).alerts.map(({ id }) => id);
  expect(await Promise.all(all.map((each) => idsOf([each])))).toEqual([["mount:/data"], ["startup:/data"]]);
  expect(await idsOf(all)).toHaveLength(1);
});
