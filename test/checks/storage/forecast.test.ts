import fs from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DISK_HISTORY, isDue, withReadings } from "../../../src/probes/storage/disk-history.ts";
import { DAY, HOUR, secondsUntilFull } from "../../../src/probes/storage/disk-trend.ts";
import { GiB, HEALTHY, Machine, NOW } from "../../support/machine.ts";
import { show } from "../../support/sections.ts";

/** Samples of `room(day)` GiB, as the history would keep them. */
function observe(days, room, everyHours = 3) {
  let history = new Map();
  const forecasts = [];
  for (let time = 0; time <= days * DAY; time += everyHours * HOUR) {
    const sample = [1e9 + time, Math.round(Math.max(0, room(time / DAY)) * GiB)];
    const seconds = secondsUntilFull([...(history.get("/") ?? []), sample]);
    forecasts.push(seconds === null ? null : seconds / DAY);
    history = withReadings(history, [{ mount: "/", sample }]);
  }
  return { forecasts, last: forecasts.at(-1), history };
}

const alarms = ({ forecasts }) => forecasts.filter((days) => days !== null && days < 14);

describe("the trend", () => {
  test("steady growth gives the time that is left", () => {
    expect(observe(4, (day) => 70 - 10 * day).last).toBeCloseTo(3);
    expect(observe(8, (day) => 110 - 10 * day, 24).last).toBeCloseTo(3);
  });

  test("growth is seen through daily rotation, noise, and a quiet past", () => {
    expect(observe(10, (day) => 70 - 5 * day - 8 * (day % 1)).last).toBeCloseTo(4, 0);
    expect(observe(6, (day) => 45 - 5 * day + Math.sin(day * 97) / 2).last).toBeCloseTo(3, 0);
    expect(observe(23, (day) => 60 - 10 * Math.max(0, day - 20)).last).toBeCloseTo(3, 0);
  });

  test.each([
    ["too few samples", 4, (day) => 45 - 10 * day, 24],
    ["too short a time", 1, (day) => 15 - 10 * day, 1],
    ["no change", 20, () => 1, 3],
    ["freed space", 20, (day) => 1 + day, 3],
    ["daily rotation", 30, (day) => 12 - 10 * (day % 1), 1],
    ["daily rotation seen at odd hours", 30, (day) => 12 - 10 * (day % 1), 7],
    ["one large copy", 20, (day) => (day < 10 ? 100 : 5) - day / 100, 3],
    ["a copy that takes hours", 20, (day) => 100 - 95 * Math.min(1, Math.max(0, (day - 10) * 3)), 1],
    ["two large copies", 10, (day) => 100 - (day > 4 ? 45 : 0) - (day > 5 ? 45 : 0) - day / 100, 3],
  ])("%s raises no alarm", (_, days, room, everyHours) => {
    expect(alarms(observe(days, room, everyHours))).toEqual([]);
  });

  test("weekly rotation raises none once it has been seen", () => {
    const { forecasts } = observe(30, (day) => 40 - 5 * (day % 7));
    expect(alarms({ forecasts: forecasts.slice(7 * 8) })).toEqual([]);
  });

  test("a forecast ends with a clean-up, or soon after the growth does", () => {
    expect(observe(4.2, (day) => (day < 4 ? 50 - 10 * day : 90)).last).toBeNull();
    expect(observe(5, (day) => 50 - 10 * Math.min(4, day)).last).toBeNull();
  });
});

describe("the history", () => {
  test("stays bounded", () => {
    expect(observe(60, (day) => 100 + Math.sin(day * 9), 2).history.get("/").length).toBeLessThan(180);
    const many = Array.from({ length: 5000 }, (_, index) => ({ mount: `/m${index}`, sample: [1e9, index] }));
    expect(withReadings(new Map(), many).size).toBe(32);
  });

  test.each([-2, 40, -20_000, 4000])("outlives a run with the clock off by %i days", (days) => {
    const { history } = observe(4, (day) => 70 - 10 * day, 1);
    const sample = [Math.max(0, 1e9 + (4 + days) * DAY), 30 * GiB];
    const series = withReadings(history, [{ mount: "/", sample }]).get("/");
    expect(series).toEqual(expect.arrayContaining(history.get("/").slice(-48)));
    expect(series.length).toBeGreaterThanOrEqual(history.get("/").length);
    const next = [1e9 + 4 * DAY + HOUR, 29.6 * GiB];
    expect(isDue(new Map([["/", series]]), [{ mount: "/", sample: next }])).toBe(true);
    expect(secondsUntilFull([...series.filter(([time]) => time < next[0]), next]) / DAY).toBeCloseTo(3, 0);
  });

  test("any content reads without a crash", () => {
    fc.assert(
      fc.property(fc.jsonValue(), (mounts) => {
        const stored = withReadings(DISK_HISTORY.decode({ mounts }), [{ mount: "/", sample: [1e9, 1] }]);
        expect(stored.get("/")).toContainEqual([1e9, 1]);
      }),
    );
  });
});

describe("in the banner", () => {
  const FILE = "/state/sysstatus/disk-history.json";
  const CONFIG = { alerts: {}, storage: { mounts: ["/var"] } };
  const now = NOW / 1000;

  function machineWith(history) {
    const machine = new Machine({
      ...HEALTHY,
      "/proc/self/mountinfo": "9 1 0:9 / /var rw - nfs4 nas:/var rw\n",
    });
    machine.env.XDG_STATE_HOME = machine.path("/state");
    // 30 GiB of 100 are left.
    machine.program("stat", `echo ${GiB} 100 30 30 0 0`);
    return history === undefined ? machine : machine.write({ [FILE]: history });
  }

  const filling = (perDay) => {
    const samples = Array.from({ length: 16 }, (_, n) => [
      now - ((16 - n) * DAY) / 4,
      (30 + (perDay * (16 - n)) / 4) * GiB,
    ]);
    return JSON.stringify({ version: 1, mounts: { "/var": samples } });
  };

  test.each([
    [10, "warning: /var will be full in about 3 days"],
    [60, "critical: /var will be full in about 12 hours"],
  ])("%i GiB a day", async (perDay, alert) => {
    expect((await show(machineWith(filling(perDay)).host(), CONFIG)).alerts).toEqual([alert]);
  });

  test.each([
    [{ display_name: "Logs" }, ["warning: Logs (/var) will be full in about 3 days"]],
    [{ usage_colouring: { warning: 95, critical: 99 } }, ["warning: /var will be full in about 3 days"]],
    [{ usage_colouring: { levels: [] } }, []],
  ])("a mount with the settings %j", async (own, alerts) => {
    const config = { ...CONFIG, storage: { mounts: { "/var": own } } };
    expect((await show(machineWith(filling(10)).host(), config)).alerts).toEqual(alerts);
  });

  test.each([
    undefined,
    "",
    '{"version": 1, "mounts": {"/var": [[1, "x"]',
    '{"version": 1, "mounts": {"/var": 7}}',
  ])("a history of %j is started afresh, in private", async (history) => {
    const machine = machineWith(history);
    const { alerts, gaps } = (await show(machine.host(), CONFIG)).report;
    expect([...alerts, ...gaps.filter(({ section }) => section !== "sample")]).toEqual([]);
    await machine.settled();
    expect(JSON.parse(machine.read(FILE))).toEqual({ version: 1, mounts: { "/var": [[now, 30 * GiB]] } });
    expect(fs.statSync(machine.path(FILE)).mode & 0o777).toBe(0o600);
  });

  test("a later release's history is left alone", async () => {
    const machine = machineWith('{"version": 2}');
    await show(machine.host(), CONFIG);
    await machine.settled();
    expect(machine.read(FILE)).toBe('{"version": 2}');
  });

  test.each([{ storage: CONFIG.storage }, { ...CONFIG, alerts: { forecast: null } }])(
    "%j keeps none",
    async (config) => {
      const machine = machineWith();
      await show(machine.host(), config);
      await machine.settled();
      expect(machine.exists("/state")).toBe(false);
    },
  );
});
