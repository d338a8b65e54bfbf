import { describe, expect, test } from "vitest";
import { RUNNING } from "../../support/bus.ts";
import { bootedMachine, showCheck, timestampAgo } from "../../support/systemd-checks.ts";

describe("before the journal is read, a service", () => {
  const waiting = (result, seconds) => ({
    active: "activating",
    sub: "auto-restart",
    properties: {
      Result: ["s", result],
      ExecMainStartTimestamp: timestampAgo(seconds),
      ExecMainExitTimestamp: timestampAgo(0),
    },
  });

  test.each([
    ["that failed again after 2 s", waiting("exit-code", 2), 9, null, ["critical: app keeps crashing"]],
    ["that failed after a day", waiting("exit-code", 86_400), 9, null, []],
    ["that ends cleanly", waiting("success", 2), 9, null, []],
    ["that runs between restarts", RUNNING, 9, 5, ["warning: app has just been restarted again"]],
    ["that was restarted only twice", RUNNING, 2, 5, []],
    ["that has recovered", RUNNING, 900, 3600, []],
  ])("%s", async (_, unit, restarts, age, expected) => {
    const app = { ...unit, properties: { ...unit.properties, NRestarts: ["u", restarts] } };
    const machine = await bootedMachine(
      { "app.service": app },
      { started: age ? { "app.service": age } : {} },
    );
    expect((await showCheck(machine, "crash_loops")).alerts).toEqual(expected);
  });
});
