// All inputs here are invented.

import { expect, test } from "vitest";
import { withKernelLog } from "../../support/kernel-log.ts";
import { explainedText } from "../../support/why.ts";

test("a reboot has the running kernel, and every package that asked", async () => {
  const machine = withKernelLog([], {
    "/run/reboot-required": "",
    "/run/reboot-required.pkgs": "a\nb\nc\nd\n",
  });
  const text = await explainedText(machine, "reboot:required");
  expect(text[0]).toMatch(/^Kernel 6.1.0-28-amd64 has been running since Fri 3 Jul/);
  expect(text.slice(2)).toEqual(["a", "b", "c", "d"]);
});
