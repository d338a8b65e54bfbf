import { expect, test } from "vitest";
import * as check from "../../../src/checks/storage/lvm.ts";
import { Absent, NEEDS_ROOT } from "../../../src/host/errors.ts";
import { alertsOf, captured, findings } from "../../support/captured.ts";
import { Machine } from "../../support/machine.ts";

const SOUND = captured("healthy/dmsetup");

function withLvm(lvs, dmsetup = captured("sick/dmsetup"), files = {}) {
  const machine = new Machine({ "/dev/mapper/thin-pool": "", "/lvs": lvs, "/dmsetup": dmsetup, ...files });
  return machine
    .program("dmsetup", `cat ${machine.path("/dmsetup")}`)
    .program("lvs", `echo "$@" >${machine.path("/asked")}; cat ${machine.path("/lvs")}`);
}

/** The captured healthy report, with invented changes to one volume. */
function reportWith(name, changes) {
  const output = JSON.parse(captured("healthy/lvs.json"));
  Object.assign(
    output.report[0].lv.find(({ lv_name }) => lv_name === name),
    changes,
  );
  return JSON.stringify(output);
}

test("a full pool and a lost disk are named, by an lvs that waits for nothing", async () => {
  const machine = withLvm(captured("sick/lvs.json"));
  expect(await findings(check, machine)).toMatchObject([
    { id: "lvm:safe", message: "volume group safe is missing 1 disk", detail: "1 RAID volume degraded" },
    { id: "lvm:thin/pool", severity: "critical", message: "thin pool thin/pool is 100% full" },
  ]);
  expect(machine.read("/asked")).toMatch(/--nolocking .*ignore_suspended_devices=1/);
});

test("a full thin volume is harmless", async () => {
  expect(captured("healthy/lvs.json")).toMatch(/"small".*"data_percent":"100.00"/);
  expect(await alertsOf(check, withLvm(captured("healthy/lvs.json")))).toEqual([]);
});

test.each([
  ["pool", { data_percent: "89.99" }, null],
  ["pool", { data_percent: "90.00" }, "warning: thin pool thin/pool is 90% full"],
  ["pool", { metadata_percent: "98.00" }, "critical: thin pool thin/pool has used 98% of its metadata space"],
  ["pool", { lv_attr: "twi-aotzM-" }, "critical: thin pool thin/pool has failed"],
  ["pool", { lv_attr: "twi---tz--", data_percent: "", metadata_percent: "" }, null],
  ["mirror", { lv_attr: "rwi-aor-r-" }, "critical: RAID volume safe/mirror is degraded"],
  ["mirror", { raid_sync_action: "recover" }, "critical: RAID volume safe/mirror is degraded, rebuilding"],
  ["mirror", { raid_sync_action: "check" }, null],
  ["small", { lv_attr: "swi-I-s---" }, "warning: snapshot thin/small is no longer usable"],
])("%s with %j", async (name, changes, alert) => {
  expect(await alertsOf(check, withLvm(reportWith(name, changes)))).toEqual(alert ? [alert] : []);
});

const ARRIVED = { "/run/lvm/pvs_online/a": "8:0\nvg:safe\n", "/sys/dev/block/8:0": "" };

test.each([
  ["all is well", SOUND, { ...ARRIVED, "/run/lvm/vgs_online/safe": "" }, false],
  ["a pool is nearly full", SOUND.replace("64/256", "231/256"), {}, true],
  ["a pool has failed", "thin-pool-tpool: 0 32768 thin-pool Fail\n", {}, true],
  ["a mirror has a dead leg", SOUND.replace(" AA ", " AD "), {}, true],
  ["a snapshot has run over", "vg-snap: 0 8192 snapshot Invalid\n", {}, true],
  ["a disk has vanished", SOUND, { "/sys/block/dm-2/slaves/sda": "" }, true],
  ["a group waits for a disk", SOUND, ARRIVED, true],
])("when %s, lvs reads the disks: %#", async (_, dmsetup, files, isAsked) => {
  const machine = withLvm(captured("healthy/lvs.json"), dmsetup, files);
  await findings(check, machine);
  expect(machine.exists("/asked")).toBe(isAsked);
});

test("a refusal means that it needs root, and any other failure is told", async () => {
  await expect(findings(check, withLvm(captured("healthy/lvs-unprivileged")))).rejects.toThrow(NEEDS_ROOT);
  const broken = withLvm("").program("lvs", "echo 'Parse error in lvm.conf' >&2; exit 3");
  await expect(findings(check, broken)).rejects.toThrow("Parse error in lvm.conf");
});

test("it is absent where LVM is only installed", async () => {
  const machine = withLvm("", "", { "/dev/mapper/thin-pool": null, "/dev/mapper/control": "" });
  await expect(findings(check, machine)).rejects.toThrow(Absent);
});
