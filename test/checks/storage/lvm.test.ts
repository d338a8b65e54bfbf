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
  ["small", { lv_attr: "Swi-m-s---" }, "warning: snapshot thin/small could not be merged"],
  ["pool", { lv_attr: "twi-cotz--" }, "critical: thin pool thin/pool has metadata that needs a repair"],
  ["pool", { lv_attr: "dwi-ao----", data_percent: "95.00" }, "warning: VDO pool thin/pool is 95% full"],
  ["mirror", { lv_attr: "owi-aor-r-" }, "critical: RAID volume safe/mirror is degraded"],
  ["small", { lv_attr: "Cwi-aoC-F-" }, "critical: the cache of thin/small has failed"],
  ["small", { lv_attr: "Cwi-aoC-E-" }, "critical: the cache of thin/small has failed"],
  ["small", { lv_attr: "Cwi-aoC---", data_percent: "100.00" }, null],
])("%s with %j", async (name, changes, alert) => {
  expect(await alertsOf(check, withLvm(reportWith(name, changes)))).toEqual(alert ? [alert] : []);
});

test("a dead leg under a thin pool is one alert, though it shows in many hidden volumes", async () => {
  const [blank] = JSON.parse(captured("healthy/lvs.json")).report[0].lv;
  const lv = Object.entries({
    "[pool_tdata]": "rwi-aor-r-",
    "[pool_tdata_rimage_1]": "Iwi-aor-r-",
    "[pool_tdata_rmeta_1]": "ewi-aor-r-",
    "[pool_tmeta]": "ewi-aor-r-",
  }).map(([lv_name, lv_attr]) => ({ ...blank, vg_name: "vg", lv_name, lv_attr }));
  const machine = withLvm(JSON.stringify({ report: [{ lv }] }));
  expect(await alertsOf(check, machine)).toEqual(["critical: RAID volume vg/pool_tdata is degraded"]);
  expect(machine.read("/asked")).toContain(" --all ");
});

const CACHE =
  "vg-a: 0 8192 cache 8 9/99 128 64/64 1 2 3 4 0 0 0 1 writeback 2 migration_threshold 2048 smq 0";
const ARRIVED = { "/run/lvm/pvs_online/a": "8:0\nvg:safe\n", "/sys/dev/block/8:0": "" };

test.each([
  ["all is well", SOUND, { ...ARRIVED, "/run/lvm/vgs_online/safe": "" }, false],
  ["a pool is nearly full", SOUND.replace("64/256", "231/256"), {}, true],
  ["a pool has failed", "thin-pool-tpool: 0 32768 thin-pool Fail\n", {}, true],
  ["a mirror has a dead leg", SOUND.replace(" AA ", " AD "), {}, true],
  ["a snapshot has run over", "vg-snap: 0 8192 snapshot Invalid\n", {}, true],
  ["a pool needs a check", SOUND.replace("_no_space - ", "_no_space needs_check "), {}, true],
  ["a cache is full, as it should be", `${CACHE} rw -\n`, {}, false],
  ["a cache has gone read-only", `${CACHE} ro -\n`, {}, true],
  ["a write cache works", "vg-a: 0 8192 writecache 0 100 50 0\n", {}, false],
  ["a write cache has had an error", "vg-a: 0 8192 writecache -5 100 50 0\n", {}, true],
  ["a VDO pool has room", "vg-v: 0 8192 vdo /dev/dm-1 normal - online online 10 100\n", {}, false],
  ["a VDO pool is nearly full", "vg-v: 0 8192 vdo /dev/dm-1 normal - online online 95 100\n", {}, true],
  ["a merge has failed", "vg-a: 0 8192 snapshot-merge Merge failed\n", {}, true],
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
