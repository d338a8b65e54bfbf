// All inputs here are invented.

import { expect, test } from "vitest";
import { withKernelLog } from "../../support/kernel-log.ts";
import { explainedToUser } from "../../support/why.ts";

test("heat has the throttling and the fans, but not those of a suspended card", async () => {
  const machine = withKernelLog([], {
    "/sys/devices/system/cpu/cpu0/thermal_throttle/package_throttle_count": "7",
    "/sys/class/hwmon/hwmon0/name": "nct6775",
    "/sys/class/hwmon/hwmon0/fan1_input": "0",
    "/sys/class/hwmon/hwmon1/fan1_input": "900",
    "/sys/class/hwmon/hwmon1/device/power/runtime_status": "suspended",
  });
  expect(await explainedToUser(machine, "temperature:CPU")).toEqual([
    "The processor has slowed down for heat 7 times since the boot.",
    expect.stringContaining("The fans"),
    "0 rpm  nct6775 fan1",
  ]);
});
