// All inputs here are invented.

import { expect, test } from "vitest";
import { withKernelLog } from "../../support/kernel-log.ts";
import { explainedToUser } from "../../support/why.ts";

test("a clock that is adrift has its daemon's servers and log, or lacks a daemon", async () => {
  const machine = withKernelLog([[3, "Can't synchronise: no selectable sources"]]);
  expect(await explainedToUser(machine, "clock:unsynchronised")).toEqual([
    expect.stringContaining("No time daemon"),
  ]);
  machine
    .link("/run/systemd/units/invocation:chrony.service", "0")
    .program("chronyc", "echo '^? 192.0.2.5 0'");
  expect((await explainedToUser(machine, "clock:unsynchronised")).slice(1)).toEqual([
    "Can't synchronise: no selectable sources",
    "From chronyc -n sources:",
    "^? 192.0.2.5 0",
  ]);
});
