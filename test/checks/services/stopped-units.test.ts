import { describe, expect, test } from "vitest";
import { RUNNING } from "../../support/bus.ts";
import { Machine } from "../../support/machine.ts";
import { startUpgrade } from "../../support/running-services.ts";
import { show } from "../../support/sections.ts";
import { bootedMachine, showCheck, timestampAgo } from "../../support/systemd-checks.ts";

describe("a stopped unit", () => {
  const ENABLED = { UnitFileState: ["s", "enabled"], WantedBy: ["as", ["multi-user.target"]] };
  const WARNING = ["warning: web is not running"];
  const CRITICAL = ["critical: web is not running"];
  const unmet = { ConditionResult: ["b", false], ConditionTimestamp: timestampAgo(9) };

  test.each([
    ["is enabled", {}, WARNING, CRITICAL],
    ["is disabled", { properties: { UnitFileState: ["s", "disabled"] } }, [], CRITICAL],
    ["is for another target", { properties: { WantedBy: ["as", ["sleep.target"]] } }, [], CRITICAL],
    ["is masked", { load: "masked" }, [], CRITICAL],
    ["is missing", { load: "not-found" }, [], ["critical: web is not installed"]],
    ["has an unmet condition", { properties: unmet }, [], CRITICAL],
    ["runs once", { properties: { Type: ["s", "oneshot"] } }, [], []],
    ["has a socket", { triggers: ["web.socket"] }, [], []],
    ["is about to start", { job: 7 }, [], []],
    ["waits for the boot", { system: "starting" }, [], []],
    [
      "ran during a boot that hangs",
      { system: "starting", properties: { InactiveEnterTimestamp: timestampAgo(9) } },
      WARNING,
      CRITICAL,
    ],
  ])("that %s", async (_, { system = "running", ...unit }, listed, required) => {
    const web = { ...unit, properties: { ...ENABLED, ...unit.properties } };
    const units = { "web.service": web, "web.socket": RUNNING, "multi-user.target": RUNNING };
    const machine = await bootedMachine(units, { manager: { SystemState: system } });
    expect((await showCheck(machine, "stopped_units", { web: { optional: true } })).alerts).toEqual(listed);
    expect(
      (await showCheck(machine, "stopped_units", { web: { optional: true, required: true } })).alerts,
    ).toEqual(required);
  });

  test.each([
    ["is silent at first", 60, false, []],
    ["alerts if the upgrade hangs", 7200, false, WARNING],
    ["alerts if it is required", 60, true, CRITICAL],
  ])("during an upgrade %s", async (_, secondsAgo, required, alerts) => {
    const web = { properties: { ...ENABLED, InactiveEnterTimestamp: timestampAgo(secondsAgo) } };
    const machine = await bootedMachine({ "web.service": web, "multi-user.target": RUNNING });
    startUpgrade(machine);
    const listed = { web: { optional: true, required } };
    expect((await showCheck(machine, "stopped_units", listed)).alerts).toEqual(alerts);
  });
});

test("without systemd, a list of optional units is left out of the banner but not of the report", async () => {
  const optional = await show(new Machine().host(), { services: { a: { optional: true } } });
  expect([optional.text, optional.status]).toEqual(["", "unavailable"]);
  const required = await show(new Machine().host(), { services: { a: { optional: true, required: true } } });
  expect(required.text).toContain("unavailable");
});
