import { expect } from "vitest";
import { Problems } from "../../src/config/problems.ts";
import { readConfig } from "../../src/config/resolve.ts";
import { reportPanels } from "../../src/formats/text.ts";
import { paintLines } from "../../src/render/ansi.ts";
import { drawPage } from "../../src/render/page.ts";
import { collectReport } from "../../src/report/collect.ts";
import { SECTIONS } from "../../src/sections/index.ts";

export function parseConfig(config) {
  const problems = new Problems();
  const source = typeof config === "string" ? config : JSON.stringify(config);
  return { config: readConfig(source, SECTIONS, problems), problems: problems.all, source };
}

export function validConfig(config) {
  const parsed = parseConfig(config);
  expect(parsed.problems).toEqual([]);
  return parsed.config;
}

export function displayWith(display = {}) {
  return validConfig({ display }).display;
}

/** Takes a config all the way to text. The first section's status and data are at the top of the result. */
export async function show(host, config, width = 80) {
  const parsed = parseConfig(config).config;
  const { display } = parsed;
  const report = await collectReport(host, parsed);
  const page = drawPage(await reportPanels(report, parsed, width), display, width);
  const text = paintLines(page, false);
  return {
    ...report.results[0],
    report,
    text,
    lines: text.split("\n").slice(0, -1),
    coloured: paintLines(page, true),
    alerts: report.alerts.map(({ severity, message }) => `${severity}: ${message}`),
  };
}

/** Text as the renderer wraps it in SGR parameters. */
export function sgr(parameters, text) {
  return `\x1b[${parameters}m${text}\x1b[0m`;
}

export const HOSTILE = "a\x1b[2Jb\x1b]0;t\x07c\rd\u202ee\x9bf";
export const HOSTILE_CLEANED = "a?[2Jb?]0;t?c?d?e?f";

export function expectHarmless(output) {
  expect(output.replace(/\x1b\[[\d;:]*m/g, "")).not.toMatch(
    /[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/,
  );
}
