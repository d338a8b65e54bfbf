import fs from "node:fs";
import { expect, test } from "vitest";
import { HEALTHY, Machine, NOW } from "../../support/machine.ts";
import { show } from "../../support/sections.ts";

const LISTS = "/var/lib/apt/lists";
const MAIN = `${LISTS}/x_dists_stable_main_Packages`;
const SECURITY = `${LISTS}/x_dists_stable-security_main_Packages`;
const PARTIAL = `${LISTS}/partial`;
const OLD = ["warning: the package lists were last renewed 31 days ago"];

const debian = () => new Machine({ ...HEALTHY, "/var/lib/dpkg/status": "" }).program("apt-get", "");
const alertsOn = async (machine) => (await show(machine.host(), { alerts: {}, general_info: {} })).alerts;

function aged(machine, daysOld) {
  for (const path of Object.keys(daysOld)) if (path !== LISTS) machine.write({ [path]: "" });
  for (const [path, days] of Object.entries(daysOld))
    fs.utimesSync(machine.path(path), 0, NOW / 1000 - days * 86_400);
  return machine;
}

test.each([
  ["old lists", { [MAIN]: 31, [LISTS]: 31 }, OLD],
  ["fetches that fail", { [SECURITY]: 31, [PARTIAL]: 0, [LISTS]: 31 }, OLD],
  ["a new list with the mirror's date", { [MAIN]: 90, [LISTS]: 29 }, []],
  ["a suite that rarely changes", { [MAIN]: 60, [PARTIAL]: 1, [LISTS]: 60 }, []],
  [
    "a stamp of success",
    { [SECURITY]: 60, [LISTS]: 60, "/var/lib/apt/periodic/update-success-stamp": 1 },
    [],
  ],
  ["an old image without lists", { [PARTIAL]: 400, [LISTS]: 400 }, []],
])("apt: %s", async (_, daysOld, expected) => {
  expect(await alertsOn(aged(debian(), daysOld))).toEqual(expected);
});

test("dnf's lists are as new as the newest", async () => {
  const primary = (name) => `/var/cache/dnf/${name}-0a/repodata/primary.xml.gz`;
  const machine = new Machine(HEALTHY).program("dnf", "");
  expect(await alertsOn(aged(machine, { [primary("base")]: 31 }))).toEqual(OLD);
  expect(await alertsOn(aged(machine, { [primary("updates")]: 2 }))).toEqual([]);
});

test("dpkg's journal is an alert only while nobody holds the lock", async () => {
  const machine = debian().write({
    "/var/lib/dpkg/lock": "",
    "/var/lib/dpkg/updates/tmp.i": "",
    "/proc/locks": "",
  });
  expect(await alertsOn(machine)).toEqual([]);
  machine.write({ "/var/lib/dpkg/updates/0003": "" });
  expect(await alertsOn(machine)).toEqual(["warning: dpkg was interrupted, so nothing can be updated"]);
  const { ino } = fs.statSync(machine.path("/var/lib/dpkg/lock"));
  machine.write({ "/proc/locks": `1: POSIX  ADVISORY  WRITE 812 08:01:${ino} 0 EOF\n` });
  expect(await alertsOn(machine)).toEqual([]);
  // A user has locked a file with the same number, on another filesystem.
  machine.write({ "/proc/812/status": "Name:\tpython3\nUid:\t1000\t1000\t1000\t1000\n" });
  expect(await alertsOn(machine)).toHaveLength(1);
});
