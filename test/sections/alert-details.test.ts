import { expect, test } from "vitest";
import { alertsJson } from "../../src/model/finding.ts";
import { alertsAnswer } from "../../src/plugins/answers.ts";
import { alerts as pluginAlerts } from "../../src/sections/plugin/alerts.ts";
import { FAILED, startSystemd } from "../support/bus.ts";
import { HEALTHY, Machine, NOW } from "../support/machine.ts";
import { show } from "../support/sections.ts";

const WATCHING = { alerts: {}, general_info: {} };

function failed(result, code, status) {
  const properties = {
    StateChangeTimestamp: ["t", BigInt((NOW - 7_200_000) * 1000)],
    Result: ["s", result],
    ExecMainCode: ["i", code],
    ExecMainStatus: ["i", status],
  };
  return { ...FAILED, properties };
}

async function machineWith(units, options) {
  const machine = new Machine(HEALTHY);
  await startSystemd(machine, units, options);
  return machine;
}

test("details stand in one column, and one that does not fit is left out whole", async () => {
  const machine = await machineWith({
    "backup.service": failed("exit-code", 1, 3),
    "db.service": failed("signal", 2, 9),
    "pre.service": failed("exit-code", 0, 0),
    "slow.service": failed("timeout", 2, 15),
  });
  const rows = async (width) =>
    (await show(machine.host(), { ...WATCHING, layout: ["alerts"] }, width)).lines.slice(1, 5);
  expect(await rows(80)).toEqual([
    "    ✖ backup has failed  2 hours ago, exit code 3",
    "    ✖ db has failed      2 hours ago, killed by signal 9",
    "    ✖ pre has failed     2 hours ago",
    "    ✖ slow has failed    2 hours ago, timed out",
  ]);
  expect((await rows(52)).slice(0, 2)).toEqual([
    "    ✖ backup has failed  2 hours ago, exit code 3",
    "    ✖ db has failed",
  ]);
});

test("the JSON and the fields have all four, and the older fields keep their numbers", async () => {
  const machine = await machineWith({ "backup.service": failed("exit-code", 1, 3) });
  const alerts = { format: "{5} {8}|{id}|{detail}|{next}|{since}" };
  const { report, lines } = await show(machine.host(), { alerts, services: { backup: {} } }, 200);
  const said = {
    id: "unit:backup.service",
    detail: "2 hours ago, exit code 3",
    next: "journalctl -e -u backup.service",
  };
  expect(alertsJson(report)).toMatchObject([{ ...said, since: "2026-07-15T16:00:00Z" }]);
  expect(lines.join("\n")).toContain(`critical 1|${Object.values(said).join("|")}|Wed 15 Jul `);
});

test("a manager that will not say how a unit failed costs only the detail", async () => {
  const override = ({ member }) => (member === "Get" ? "AccessDenied" : null);
  const machine = await machineWith({ "backup.service": FAILED }, { override });
  const { report } = await show(machine.host(), WATCHING);
  expect(alertsJson(report)).toMatchObject([{ message: "backup has failed", detail: null, since: null }]);
});

test.each([
  ["unit:backup.service", 0],
  ["unit:back*", 0],
  ["*service*", 1],
])("ignoring %s leaves %i", async (pattern, count) => {
  const machine = await machineWith({ "backup.service": FAILED });
  const { alerts } = await show(machine.host(), { ...WATCHING, alerts: { ignore: [pattern] } });
  expect(alerts).toHaveLength(count);
});

test("two things of one name get ids of their own, whichever is worse", async () => {
  const levels = [
    { min: 1, colour: "Yellow" },
    { min: 2, colour: "Red" },
  ];
  const layout = [
    "alerts",
    ...[1, 2].map((n) => ({ section: "command", key: "Queue", run: `echo ${n}`, levels })),
  ];
  const { report } = await show(new Machine(HEALTHY).host(), { layout });
  expect(report.alerts.map(({ id }) => id)).toEqual(["command:Queue#2", "command:Queue"]);
});

test("a plugin may give all four, and what is of no use costs no alert", () => {
  const base = { severity: "warning", message: "12 mails wait" };
  const alerts = alertsAnswer([
    { ...base, id: "size", detail: "since noon", next: ["mailq", "a b"], since: new Date(NOW) },
    { ...base, id: {}, detail: [], next: "mailq\nreboot", since: "soon" },
  ]);
  expect(pluginAlerts({ alerts }, { name: "queue" })).toEqual([
    { ...base, id: "plugin:queue/size", detail: "since noon", next: "mailq 'a b'", since: NOW },
    { ...base, id: "plugin:queue/N mails wait", detail: null, next: null, since: null },
  ]);
});
