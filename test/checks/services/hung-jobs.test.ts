import { expect, test } from "vitest";
import * as check from "../../../src/checks/services/hung-jobs.ts";
import { RUNNING } from "../../support/bus.ts";
import { appProcesses, sampledByRoot } from "../../support/running-services.ts";
import { timestampAgo } from "../../support/systemd-checks.ts";
import { explainedText } from "../../support/why.ts";

const DAY = 86_400;
const HANGS = ["warning: the job app hangs"];

async function withJob(event, days, uptimeDays = 400) {
  const properties = { InactiveExitTimestamp: timestampAgo(days * DAY) };
  const units = {
    "app.service": { active: "activating", sub: "start", triggers: ["app.timer"], properties },
    "app.timer": { ...RUNNING, properties: { TimersCalendar: ["a(sst)", [["OnCalendar", event, 0n]]] } },
  };
  const files = { ...appProcesses({}), "/proc/uptime": `${uptimeDays * DAY} 0\n` };
  return { units, ...(await sampledByRoot(check, units, { files })) };
}

test.each([
  ["*-*-* *:00/5:00", 0.9, []],
  ["*-*-* *:00/5:00", 1.1, HANGS],
  ["*-*-* 00/6:00:00", 1.1, HANGS],
  ["*-*-* 03:00:00", 2.5, []],
  ["*-*-* 03:00:00 Europe/Berlin", 3.5, HANGS],
  ["Mon *-*-* 00:00:00", 20, []],
  ["Mon *-*-* 00:00:00", 22, HANGS],
  ["Sun *-*-01..07 01:00:00", 80, []],
  ["*-*~01 00:00:00", 100, HANGS],
  ["*-01,07-01 00:00:00", 100, []],
])("an idle job of %s after %s days", async (event, days, expected) => {
  expect((await (await withJob(event, days)).twice()).messages).toEqual(expected);
});

test.each([
  ["computes", appProcesses({ ticks: 500 })],
  ["copies", { "/proc/70/io": "rchar: 50000000\nwchar: 0\n" }],
])("a job that still %s is silent", async (_, files) => {
  const { machine, sample } = await withJob("*-*-* 03:00:00", 9);
  await sample();
  machine.write(files);
  expect([(await sample()).messages, (await sample()).messages]).toEqual([[], HANGS]);
});

test("a clock that was set forward ages no job", async () => {
  expect((await (await withJob("*-*-* 03:00:00", 9, 0.1)).twice()).messages).toEqual([]);
});

test("why names its timer and processes, and its end shows at once", async () => {
  const { machine, units, twice, login } = await withJob("*-*-* 03:00:00", 9);
  await twice();
  expect(await explainedText(machine.write({ "/proc/70/wchan": "pipe_read" }), "job:app.service")).toEqual([
    expect.stringContaining("app.timer cannot start it again"),
    "Its processes:",
    "70  app, waiting in pipe_read",
  ]);
  units["app.service"] = {};
  expect((await login()).messages).toEqual([]);
});
