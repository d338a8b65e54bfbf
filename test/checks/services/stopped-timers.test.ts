import { expect, test } from "vitest";
import * as check from "../../../src/checks/services/stopped-timers.ts";
import { RUNNING } from "../../support/bus.ts";
import { sampledByRoot, WANTED } from "../../support/running-services.ts";
import { timestampAgo } from "../../support/systemd-checks.ts";

const at = (event) => ({ TimersCalendar: ["a(sst)", [["OnCalendar", event, 0n]]] });
const after = (base) => ({ TimersMonotonic: ["a(stt)", [[base, 3_600_000_000n, 0n]]] });
const DAILY = at("*-*-* 00:00:00");
const ALERT = ["warning: app.timer will not fire"];

test.each([
  ["is daily", DAILY, ALERT],
  ["repeats after each run", after("OnUnitActiveUSec"), ALERT],
  ["fires once after a boot", after("OnBootUSec"), []],
  ["fires on one date", at("2020-01-05 10:00:00"), []],
  [
    "has an unmet condition",
    { ...DAILY, ConditionResult: ["b", false], ConditionTimestamp: timestampAgo(9) },
    [],
  ],
  ["belongs to a service that does not run", { ...DAILY, WantedBy: ["as", ["mdmonitor.service"]] }, []],
])("an inactive timer that %s", async (_, properties, expected) => {
  const units = { "app.timer": { properties: { ...WANTED, ...properties } } };
  const files = { "/etc/systemd/system/timers.target.wants/app.timer": "" };
  const { sample, login } = await sampledByRoot(check, units, { files });
  expect([(await sample()).messages, (await sample()).messages]).toEqual([[], expected]);
  units["app.timer"] = RUNNING;
  expect((await login()).messages).toEqual([]);
});
