// All inputs here are invented. The VM suite asks the same of a real kernel.

import { describe, expect, test } from "vitest";
import { addDevice } from "../../support/disks.ts";
import { withKernelLog } from "../../support/kernel-log.ts";
import { explained } from "../../support/why.ts";

describe("a drive", () => {
  function withDrive(answer, files = {}) {
    const machine = withKernelLog([], { "/answer": JSON.stringify(answer) });
    addDevice(machine, "sda", { files: { "device/vpd_pg80": "\0\x01\0\x08  ZA1234", ...files } });
    const number = addDevice(machine, "sda1", { on: "sda" });
    machine.write({ "/proc/self/mountinfo": `2 1 ${number} / /srv rw - ext4 /dev/sda1 rw\n` });
    return machine.program(
      "smartctl",
      `echo "$@" >${machine.path("/asked")}; cat ${machine.path("/answer")}`,
    );
  }

  test("has its serial number, what it holds and its telling counters", async () => {
    const table = [
      { id: 1, name: "Raw_Read_Error_Rate", when_failed: "", raw: { string: "99" } },
      { id: 5, name: "Reallocated_Sector_Ct", when_failed: "now", raw: { string: "4088" } },
    ];
    const machine = withDrive({ smart_status: { passed: false }, ata_smart_attributes: { table } });
    expect((await explained(machine.host(), "drive:/dev/sda")).text).toEqual([
      "/dev/sda: serial ZA1234",
      "It holds /srv.",
      "4088  Reallocated_Sector_Ct, failing now",
    ]);
    expect(machine.read("/asked")).toContain("--nocheck=standby");
  });

  test("is not woken", async () => {
    const machine = withDrive({}, { "device/power/runtime_status": "suspended" });
    expect((await explained(machine.host(), "drive:/dev/sda")).text.at(-1)).toContain("asleep");
    expect(machine.exists("/asked")).toBe(false);
  });

  test("leaves its counters to sudo", async () => {
    const machine = withDrive({ smartctl: { messages: [{ string: "open failed: Permission denied" }] } });
    const { rootWouldAdd, gaps } = await explained(machine.host(), "drive:/dev/sda");
    expect({ rootWouldAdd, gaps }).toEqual({ rootWouldAdd: ["the drive's counters"], gaps: [] });
  });
});
