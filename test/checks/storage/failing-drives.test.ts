import { expect, test } from "vitest";
import * as check from "../../../src/checks/storage/failing-drives.ts";
import { Absent, NEEDS_ROOT } from "../../../src/host/errors.ts";
import { stateDirectory } from "../../../src/host/state-directory.ts";
import { alertsOf, captured, findings } from "../../support/captured.ts";
import { Machine, NOW } from "../../support/machine.ts";

const NVME = { "/sys/class/nvme/nvme0/transport": "pcie\n" };
const ATA = { "/sys/block/sda/device/vendor": "ATA     \n", "/sys/block/sda/device/wwid": "naa.1\n" };
const FAILING_NVME = captured("sick/smartctl-nvme.json");
const FAILING_ATA = captured("healthy/smartctl-ata.json").replace('"passed": true', '"passed": false');
const refusal = (string) => JSON.stringify({ smartctl: { messages: [{ string }], exit_status: 2 } });
const ASLEEP = refusal("Device is in STANDBY mode, exit(2)");

function answering(machine, output, code = 0) {
  const script = `echo "$@" >>${machine.path("/asked")}; cat ${machine.path("/answer")}; exit ${code}`;
  return machine.write({ "/answer": output }).program("smartctl", script);
}

const withDrive = (files, output, code) => answering(new Machine(files), output, code);

test.each([
  ["nvme", NVME, "passed"],
  ["ata", ATA, "passed"],
  ["scsi", { "/sys/block/sda/size": "8\n" }, "unsupported"],
])("a healthy %s drive is silent", async (kind, files, state) => {
  const drives = await check.collect(withDrive(files, captured(`healthy/smartctl-${kind}.json`)).host());
  expect(drives).toMatchObject([{ state }]);
  expect([...check.alerts(drives), ...check.unknowns(drives)]).toEqual([]);
});

test("a failing drive is named with its model, and only the data has its serial number", async () => {
  const drives = await check.collect(withDrive(NVME, FAILING_NVME, 8).host());
  expect(drives).toMatchObject([{ device: "/dev/nvme0", model: "QEMU NVMe Ctrl", serial: "NVME0001" }]);
  expect(check.alerts(drives)).toEqual([
    {
      id: "drive:/dev/nvme0",
      severity: "critical",
      message: "drive /dev/nvme0 is failing",
      detail: "QEMU NVMe Ctrl, no longer reliable",
      next: "smartctl -x /dev/nvme0",
    },
  ]);
});

test("a drive that is only hot is not called failing", async () => {
  const machine = withDrive(NVME, FAILING_NVME.replace('"value": 4,', '"value": 2,'), 8);
  expect(await alertsOf(check, machine)).toEqual([
    "warning: drive /dev/nvme0 is outside its temperature range",
  ]);
});

test("a sleeping disk is left asleep, and keeps its last verdict until it is replaced", async () => {
  const machine = withDrive(ATA, ASLEEP, 2);
  const failing = ["critical: drive /dev/sda is failing"];
  expect(await alertsOf(check, machine)).toEqual([]);
  expect(machine.read("/asked")).toContain("--nocheck=standby --device=sat /dev/sda");
  expect(await alertsOf(check, answering(machine, FAILING_ATA, 8))).toEqual(failing);
  expect(await alertsOf(check, answering(machine, ASLEEP, 2))).toEqual(failing);
  expect(await alertsOf(check, machine.write({ "/sys/block/sda/device/wwid": "naa.2\n" }))).toEqual([]);
});

test.each([
  ["a suspended disk", "pci0/ata1", { "device/power/runtime_status": "suspended\n" }],
  ["a spinning disk on USB", "pci0/usb2/2-1", { "queue/rotational": "1\n" }],
  ["an empty card reader", "pci0/usb2/2-1", { size: "0\n" }],
  ["an iSCSI volume", "platform/host3/session1", { size: "8\n" }],
])("%s gets no command", async (_, route, files) => {
  const folder = `devices/${route}/block/sda`;
  const machine = withDrive({}, FAILING_ATA, 8).link("/sys/block/sda", `../${folder}`);
  for (const [name, text] of Object.entries(files)) machine.write({ [`/sys/${folder}/${name}`]: text });
  expect(await findings(check, machine)).toEqual([]);
  expect(machine.exists("/asked")).toBe(false);
});

test.each([
  [
    refusal("open device: /dev/sda failed: No such device"),
    ["/dev/sda: open device: /dev/sda failed: No such device"],
  ],
  ["not JSON", ["/dev/sda: smartctl exited with code 2"]],
  [refusal("DELL or MegaRaid controller, please try adding '-d megaraid,N'"), []],
  [ASLEEP, []],
])("no verdict is unknown, unless none is to be had: %s", async (output, unknowns) => {
  expect(check.unknowns(await check.collect(withDrive(ATA, output, 2).host()))).toEqual(unknowns);
});

test("it needs root, smartctl and a machine of its own", async () => {
  const refused = withDrive(NVME, captured("healthy/smartctl-unprivileged.json"), 2);
  await expect(findings(check, refused)).rejects.toThrow(NEEDS_ROOT);
  await expect(findings(check, new Machine(NVME))).rejects.toThrow(Absent);
  await expect(findings(check, withDrive({ ...NVME, "/.dockerenv": "" }, FAILING_NVME))).rejects.toThrow(
    Absent,
  );
});

// The answers from here on are invented.
const attribute = (id, name, raw, when_failed = "") => ({ id, name, when_failed, raw: { string: `${raw}` } });
const ata = (passed, ...table) => ({ smart_status: { passed }, ata_smart_attributes: { table } });
const nvme = (value, log) => ({
  smart_status: { passed: !value, nvme: { value } },
  nvme_smart_health_information_log: log,
});
const scsi = (asc, ascq) => ({ smart_status: { passed: false, scsi: { asc, ascq } } });
const PASSED = { smart_status: { passed: true } };
const PENDING = ata(true, attribute(197, "Current_Pending_Sector", 8));
const [FAILING, DEFECTS, WORN, HOT] = [
  "critical: drive /dev/sda is failing",
  "warning: drive /dev/sda has media errors",
  "warning: drive /dev/sda has used up its rated writes",
  "warning: drive /dev/sda is outside its temperature range",
];

test.each([
  ["pending sectors", PENDING, DEFECTS],
  ["uncorrectable sectors", ata(true, attribute(198, "Offline_Uncorrectable", 8)), DEFECTS],
  ["old reallocations", ata(true, attribute(5, "Reallocated_Sector_Ct", 24)), null],
  ["another meaning for an id", ata(true, attribute(198, "Host_Reads_GiB", 900)), null],
  ["a count that comes and goes by design", ata(true, attribute(197, "Current_Pending_ECC_Cnt", 1)), null],
  ["a packed value", ata(true, attribute(197, "Current_Pending_Sector", 2 ** 32)), null],
  ["a value that smartctl unpacks", ata(true, attribute(198, "Uncorrectable_Sector_Ct", "0/4711")), null],
  ["ATA wear", ata(false, attribute(177, "Wear_Leveling_Count", 3000, "now")), WORN],
  ["ATA heat", ata(false, attribute(194, "Temperature_Celsius", 71, "now")), HOT],
  [
    "ATA wear and more",
    ata(false, attribute(231, "SSD_Life_Left", 0, "now"), attribute(1, "Raw_Read_Error_Rate", 9, "now")),
    FAILING,
  ],
  ["NVMe wear", nvme(4, { percentage_used: 104, media_errors: 0 }), WORN],
  ["NVMe wear and lost data", nvme(4, { percentage_used: 104, media_errors: 3 }), FAILING],
  ["NVMe wear and no spares", nvme(5, { percentage_used: 104, media_errors: 0 }), FAILING],
  ["a young NVMe that is unreliable", nvme(4, { percentage_used: 9, media_errors: 0 }), FAILING],
  ["NVMe media errors", nvme(0, { media_errors: 3 }), DEFECTS],
  ["a SCSI prediction", scsi(0x5d, 0x10), FAILING],
  ["SCSI wear", scsi(0x5d, 0x73), WORN],
  ["SCSI heat", scsi(0x0b, 1), HOT],
  ["a degraded enclosure", scsi(0x0b, 2), "warning: drive /dev/sda reports a warning"],
  [
    "SCSI read errors",
    { ...PASSED, scsi_error_counter_log: { read: { total_uncorrected_errors: 2 } } },
    DEFECTS,
  ],
  ["old SCSI defects", { ...PASSED, scsi_grown_defect_list: 12 }, null],
])("a drive with %s", async (_, answer, alert) => {
  expect(await alertsOf(check, withDrive(ATA, JSON.stringify(answer)))).toEqual(alert ? [alert] : []);
});

const reallocated = (count, serial_number = "A") =>
  JSON.stringify({ ...ata(true, attribute(5, "Reallocated_Sector_Ct", count)), serial_number });

test("reallocated sectors warn for 30 days after they grew, and another drive's are not growth", async () => {
  const machine = new Machine(ATA);
  const details = async (days, answer) =>
    (await findings(check, answering(machine, answer), NOW + days * 86_400_000)).map(({ detail }) => detail);
  expect(await details(0, reallocated(8))).toEqual([]);
  expect(await details(1, reallocated(16))).toEqual(["8 newly reallocated sectors"]);
  expect(await details(2, reallocated(40))).toEqual(["32 newly reallocated sectors"]);
  expect(await details(31, reallocated(40))).toEqual(["32 newly reallocated sectors"]);
  expect(await details(33, reallocated(40))).toEqual([]);
  expect(await details(34, reallocated(90, "B"))).toEqual([]);
});

test("unreadable sectors stand while the disk sleeps, and clear when they are rewritten", async () => {
  const machine = withDrive(ATA, JSON.stringify(PENDING));
  await findings(check, machine);
  expect(await alertsOf(check, answering(machine, ASLEEP, 2))).toEqual([DEFECTS]);
  expect(await alertsOf(check, answering(machine, JSON.stringify(PASSED)))).toEqual([]);
});

test("a later release's counts are left alone, and growth is then unknown", async () => {
  const machine = withDrive(ATA, reallocated(8));
  const file = `${stateDirectory(machine.host()).slice(machine.root.length)}/drive-counts.json`;
  const drives = await check.collect(machine.write({ [file]: '{"version":2}' }).host());
  expect(check.unknowns(drives)).toEqual([expect.stringContaining("later release")]);
  expect(machine.read(file)).toBe('{"version":2}');
});
