import { expect, test } from "vitest";
import { FAILED, RUNNING } from "../support/bus.ts";
import { WANTED } from "../support/running-services.ts";
import { bootedMachine, showCheck, timestampAgo } from "../support/systemd-checks.ts";
import { explainedText } from "../support/why.ts";

const STOPPED = { properties: { ...WANTED, WantedBy: ["as", ["db.service"]] } };

test.each([
  [RUNNING, "active (running) @a @b", []],
  [STOPPED, "inactive (dead) @b", ["warning: db@b is not running"]],
  [FAILED, "failed (failed) @b", []],
])("a wrapper's row shows its worst instances: %#", async (second, status, alerts) => {
  const units = {
    "db.service": { active: "active", sub: "exited" },
    "db@a.service": RUNNING,
    "db@b.service": second,
  };
  const wanted = ["db@a.service", "db@b.service", "other.service"];
  const files = Object.fromEntries(
    wanted.map((unit) => [`/run/systemd/generator/db.service.wants/${unit}`, ""]),
  );
  const shown = await showCheck(await bootedMachine(units, { files }), "stopped_units", { db: {} });
  expect(shown.text).toContain(status);
  expect(shown.alerts).toEqual(alerts);
});

test("why dates a stopped wrapper by its stop", async () => {
  const properties = {
    ExecMainCode: ["i", 1],
    ExecMainStatus: ["i", 0],
    ExecMainExitTimestamp: timestampAgo(9 * 86_400),
    StateChangeTimestamp: timestampAgo(7200),
  };
  const machine = await bootedMachine({ "db.service": { properties } });
  expect(await explainedText(machine, "unit:db.service")).toEqual([
    expect.stringMatching(/^It stopped on .*\(2 hours ago\)/),
  ]);
});
