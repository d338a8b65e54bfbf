import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { exitStatus } from "../../src/cli/exit-status.ts";
import { OUTPUT_FORMATS } from "../../src/config/outputs-option.ts";
import { FORMATS } from "../../src/formats/index.ts";
import * as line from "../../src/formats/line.ts";
import * as nagios from "../../src/formats/nagios.ts";
import * as prometheus from "../../src/formats/prometheus.ts";
import { clean } from "../../src/render/clean.ts";
import { figures } from "../../src/sections/updates/alerts.ts";
import { HEALTHY, Machine, NOW } from "../support/machine.ts";
import { withMounts } from "../support/mounts.ts";
import { expectHarmless, validConfig } from "../support/sections.ts";
import { anyReport, outsideText, parseMetrics } from "../support/verdicts.ts";

const STATES = ["ok", "warning", "critical", "unknown"];
const hostNamed = (name) => ({ now: () => NOW, files: { readValue: () => name } });
const forAnyReport = (check) => fc.assert(fc.asyncProperty(anyReport, outsideText, check));

describe("outside text stays text", () => {
  test("prometheus gives each id back, and no series twice", () =>
    forAnyReport(async (report) => {
      const text = await prometheus.format(report, {}, false, hostNamed("a"));
      const samples = parseMetrics(text);
      const of = (name) => samples.filter((sample) => sample.name === `sysstatus_${name}`);
      const labels = (name, key) => new Set(of(name).map((sample) => sample.labels[key]));
      const cleaned = (items, key) => new Set(items.map((item) => clean(item[key])));
      expectHarmless(text);
      expect(labels("alert", "id")).toEqual(cleaned(report.alerts, "id"));
      expect(labels("snoozed_until_timestamp_seconds", "id")).toEqual(cleaned(report.snoozed, "id"));
      expect(labels("unchecked", "section")).toEqual(cleaned(report.gaps, "section"));
      expect(new Set(samples.map(({ name, labels }) => JSON.stringify([name, labels]))).size).toBe(
        samples.length,
      );
      expect(of("severity").map(({ value }) => value)).toEqual(
        [exitStatus(report)].filter((code) => code !== 3),
      );
    }));

  test("nagios has one bar, sound performance data and a line for each finding", () =>
    forAnyReport(async (report) => {
      const text = await nagios.format(report);
      const [status, ...details] = text.split("\n").slice(0, -1);
      const { alerts, gaps, snoozed, needsRoot } = report;
      expectHarmless(text);
      expect(text.split("|")).toHaveLength(2);
      expect(text).not.toMatch(/<[\w/!]/);
      expect(status).toMatch(`SYSSTATUS ${STATES[exitStatus(report)].toUpperCase()} - `);
      const data = Object.fromEntries(
        status
          .split(" | ")[1]
          .split(" ")
          .map((item) => /^(\w+)=(-?\d+)s?(?:;\d*){0,4}$/.exec(item).slice(1)),
      );
      expect([+data.critical + +data.warning, +data.unchecked]).toEqual([alerts.length, gaps.length]);
      expect(details).toHaveLength(alerts.length + gaps.length + snoozed.length + needsRoot.length);
      const folded = (words) => words.replaceAll("¦", "|").replaceAll("‹", "<");
      for (const [index, { message }] of alerts.entries())
        expect(folded(details[index])).toContain(folded(clean(message)));
    }));

  test("line is one line, whose second field is ok only if everything was checked", () => {
    const config = validConfig({});
    return forAnyReport(async (report, name) => {
      const text = await line.format(report, config, false, hostNamed(name));
      const state = STATES[exitStatus(report)];
      expectHarmless(text);
      expect(text).toMatch(/^[^\n]+\n$/);
      expect(text.split(":")[1].trim()).toBe(
        state === "ok" && report.needsRoot.length > 0 ? "partial" : state,
      );
      if (report.alerts[0])
        expect(text).toContain([...clean(report.alerts[0].message)].slice(0, 100).join(""));
    });
  });
});

test("a figure that is unknown is absent", () => {
  expect(figures({ pending: 0, security: null, lists_changed_at: null })).toEqual([
    { name: "updates_pending", labels: {}, value: 0 },
  ]);
});

test("the config can name every format", () => {
  expect(OUTPUT_FORMATS).toEqual(expect.arrayContaining(Object.keys(FORMATS)));
});

describe("on the command line", () => {
  const machineWith = (config) =>
    withMounts(new Machine(HEALTHY), []).config({ general_info: {}, ...config });

  test.each([{}, { alerts: null }])("the verdict is whole without the alerts section: %j", async (config) => {
    const machine = machineWith(config).write({ "/run/reboot-required": "" });
    expect(await machine.run(["--format", "line"])).toEqual({
      code: 0,
      stdout: "web-1: warning: a reboot is required\n",
      stderr: "",
    });
  });

  test("--only narrows the verdict, and -m does not", async () => {
    const machine = machineWith().write({ "/run/reboot-required": "" });
    expect((await machine.run(["--format", "nagios", "--only", "general_info"])).code).toBe(0);
    expect((await machine.run(["--format", "nagios", "-m", "hello"])).code).toBe(1);
  });

  test.each([0, 1, 2, 3])("nagios exits %i by itself", async (code) => {
    const result = await machineWith({ checks: { Queue: { run: `exit ${code}` } } }).run(["--format=nagios"]);
    expect(result).toMatchObject({
      code,
      stdout: expect.stringMatching(`^SYSSTATUS ${STATES[code].toUpperCase()} - `),
    });
  });

  test.each([
    [["--bogus"], {}, "unknown flag --bogus"],
    [["--timeout", "soon"], {}, "--timeout"],
    [[], { timeout_ms: "a|b" }, "config.jsonc:1"],
    [["--watch"], { timeout_ms: "a|b" }, "config.jsonc:1"],
  ])("a failure of our own is UNKNOWN: %j", async (args, config, cause) => {
    const { code, stdout } = await machineWith(config).run([...args, "--format", "Nagios"]);
    expect(code).toBe(3);
    expect(stdout).toMatch(/^SYSSTATUS UNKNOWN - [^|\n]+\n$/);
    expect(stdout).toContain(cause);
  });

  test("a snoozed alert is apart", async () => {
    const machine = machineWith({ checks: { Queue: { run: "exit 2" } } });
    await machine.run(["snooze", "check:Queue"]);
    expect((await machine.run(["--format", "line"])).stdout).toBe("web-1: ok: no alerts (1 snoozed)\n");
  });
});
