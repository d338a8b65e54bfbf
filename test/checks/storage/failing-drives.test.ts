import { expect, test } from "vitest";
import * as check from "../../../src/checks/storage/failing-drives.ts";
import { Absent, NEEDS_ROOT } from "../../../src/host/errors.ts";
import { alertsOf, captured, findings } from "../../support/captured.ts";
import { Machine } from "../../support/machine.ts";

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
