// All inputs here are invented.

import { expect, test } from "vitest";
import { CONTAINER, showWith } from "../../support/kernel-counters.ts";

const voltage = (name, alarm) => ({
  "/sys/class/hwmon/hwmon1/name": `${name}\n`,
  "/sys/class/hwmon/hwmon1/in0_lcrit_alarm": `${alarm}\n`,
});

test("a Raspberry Pi's low voltage warns, unless the check is off", async () => {
  const files = voltage("rpi_volt", 1);
  expect((await showWith(files)).alerts).toEqual(["warning: the power supply's voltage is too low"]);
  expect((await showWith(files, { under_voltage: false })).alerts).toEqual([]);
});

test.each([
  ["a voltage that has recovered", voltage("rpi_volt", 0)],
  ["another chip's alarm", voltage("ina226", 1)],
  ["a container's host", { ...CONTAINER, ...voltage("rpi_volt", 1) }],
])("nothing is said of %s", async (_, files) => {
  expect((await showWith(files)).report).toMatchObject({ alerts: [], gaps: [] });
});
