// All inputs here are invented.

import { expect, test } from "vitest";
import { interfaceFiles } from "../../support/interfaces.ts";
import { withKernelLog } from "../../support/kernel-log.ts";
import { explained } from "../../support/why.ts";

test.each([
  [interfaceFiles("eth1", "down", "0x1002"), ["eth1 has been switched off."]],
  [interfaceFiles("eth1", "down", "0x1003"), ["eth1 is switched on, but has no signal from the other end."]],
  [{ "/proc/net/dev": "lo: 0\nenp2s0: 0\n" }, ["eth1 does not exist.", "This host has enp2s0."]],
])("an interface says why it is down (%#)", async (files, text) => {
  expect((await explained(withKernelLog([], files).host(), "interface:eth1")).text).toEqual(text);
});
