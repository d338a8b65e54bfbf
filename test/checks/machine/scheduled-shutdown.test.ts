import { expect, test } from "vitest";
import { NOW } from "../../support/machine.ts";
import { bootedMachine, showCheck } from "../../support/systemd-checks.ts";

test.each([
  ["reboot", 3600, ["warning: a reboot is scheduled for Wed 15 Jul 19:00"]],
  ["poweroff", 60, ["warning: a shutdown is scheduled for Wed 15 Jul 18:01"]],
  ["dry-reboot", 3600, []],
  ["reboot", -3600, []],
])("a %s that is scheduled in %d s", async (mode, seconds, expected) => {
  const files = {
    "/run/systemd/shutdown/scheduled": `USEC=${NOW + seconds * 1000}000\nWARN_WALL=1\nMODE=${mode}\n`,
  };
  expect((await showCheck(await bootedMachine({}, { files }), "scheduled_shutdown")).alerts).toEqual(
    expected,
  );
});
