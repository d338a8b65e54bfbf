// All inputs here are invented.

import { expect, test } from "vitest";
import { withKernelLog } from "../../support/kernel-log.ts";
import { explainedToUser } from "../../support/why.ts";

test("under-voltage has the firmware's flags in words", async () => {
  const machine = withKernelLog([]).program("vcgencmd", "echo throttled=0x50001");
  expect(await explainedToUser(machine, "power:under-voltage")).toEqual([
    "The firmware reports now: under-voltage.",
    "The firmware reports since the boot: under-voltage, throttling.",
  ]);
});
