// What release 29a2af8 stored must go on working. Its change record is in sections/inventory.test.ts.

import { expect, test } from "vitest";
import { notify } from "../src/notify/notify.ts";
import { storedChanges } from "../src/probes/changes/store.ts";
import { runningSnoozes } from "../src/probes/snoozes.ts";
import { readHistory } from "../src/probes/storage/disk-history.ts";
import { FAILED, startSystemd } from "./support/bus.ts";
import { captured } from "./support/captured.ts";
import { HEALTHY, Machine } from "./support/machine.ts";
import { validConfig } from "./support/sections.ts";

const AFTER_UPGRADE = Date.parse("2026-12-20T04:00:00Z");

function upgradedMachine() {
  const machine = new Machine({
    ...HEALTHY,
    "/state/sysstatus/notify.json": captured("stored/notify.json"),
    "/state/sysstatus/disk-history.json": captured("stored/disk-history.json"),
    "/var/lib/sysstatus-public/snoozes.json": captured("stored/snoozes.json"),
    "/var/lib/sysstatus-public/changes.json": captured("stored/changes.json"),
    "/inbox": "",
  }).directories("/run/systemd/system");
  machine.env.XDG_STATE_HOME = machine.path("/state");
  return machine;
}

const hostOf = (machine, settings) => machine.host({ now: () => AFTER_UPGRADE, ...settings });

/** The headlines that the first sample sends while these units have failed. */
async function newsWhileFailed(...names) {
  const machine = upgradedMachine();
  await startSystemd(machine, Object.fromEntries(names.map((name) => [`${name}.service`, FAILED])));
  const config = validConfig({ extends: "default", notify: { run: 'cat >>"$SYSSTATUS_ROOT/inbox"' } });
  await notify(hostOf(machine), config, AFTER_UPGRADE);
  return machine.read("/inbox").match(/^(?!Open on)\S.*/gm) ?? [];
}

test("alerts that still stand are neither sent again nor cleared", async () => {
  expect(await newsWhileFailed("backup", "flaky", "report")).toEqual([]);
});

test("an alert that the earlier release sent is cleared when it ends, and a new one is sent", async () => {
  expect(await newsWhileFailed("backup", "report", "shop")).toEqual([
    "New, critical: shop has failed",
    "Cleared: flaky has failed",
  ]);
});

test("a snooze keeps its end", () => {
  expect(runningSnoozes(hostOf(upgradedMachine(), { uid: 0 })).own).toMatchObject([
    { id: "unit:report.service", severity: "critical", until: Date.parse("2027-01-19T03:36:32Z") },
  ]);
});

test("the disk history keeps its samples", () => {
  const machine = upgradedMachine();
  const { history } = readHistory(hostOf(machine), machine.path("/state/sysstatus"));
  expect([...history.keys()]).toEqual(["/"]);
  expect(history.get("/")).toEqual([[expect.any(Number), 60005261312]]);
});

test("the timeline keeps its events, and gains none", () => {
  const { events } = storedChanges(hostOf(upgradedMachine(), { uid: 0 }), 0);
  expect(events.map(({ message }) => message).sort()).toEqual([
    "ana was added",
    "bob was added, and is in sudo",
  ]);
});

test.each([
  [{ general_info: {} }, 'the config lacks "changes": true'],
  [{ general_info: {}, changes: true }, "no sample has run yet"],
])("with a config that names its sections, %j, changes says what it lacks", async (config, reason) => {
  const { stdout } = await new Machine(HEALTHY).config(config).run(["changes"]);
  expect(stdout).toContain(`Changes that samples find may be missing: ${reason}`);
});
