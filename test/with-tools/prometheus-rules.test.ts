import { spawnSync } from "node:child_process";
import fs from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { format } from "../../src/formats/prometheus.ts";
import { NOW } from "../support/machine.ts";
import { anyReport, parseMetrics } from "../support/verdicts.ts";

const RULES = "contrib/prometheus/sysstatus.rules.yml";
const CASES = "test/with-tools/prometheus-rules.yml";

const namesIn = (file, pattern) => new Set(fs.readFileSync(file, "utf8").match(pattern));

test("each rule fires for its fault, and not for the healthy host that looks like it", () => {
  const { status, stdout, stderr } = spawnSync("promtool", ["test", "rules", CASES], { encoding: "utf8" });
  expect(status, stdout + stderr).toBe(0);
  expect(namesIn(CASES, /(?<=alertname: )\w+/g)).toEqual(namesIn(RULES, /(?<=- alert: )\w+/g));
});

test("the rules name only metrics and labels that sysstatus writes", async () => {
  const reports = fc.sample(anyReport, { numRuns: 50, seed: 1 });
  const texts = await Promise.all(reports.map((report) => format(report, {}, false, { now: () => NOW })));
  const written = texts.flatMap(parseMetrics).flatMap(({ name, labels }) => [name, ...Object.keys(labels)]);
  const named = [...namesIn(RULES, /\bsysstatus_\w+|(?<=\$labels\.)\w+/g)];
  // Prometheus adds the instance itself.
  expect(named.filter((name) => !written.includes(name))).toEqual(["instance"]);
});
