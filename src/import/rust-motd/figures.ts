// The components that show the machine's own figures.

import type { Entry } from "../draft.ts";
import { literal } from "../quoting.ts";
import type { Settings } from "../settings.ts";
import type { Component } from "./component.ts";

const AVERAGES = new Map([
  ["one", "load.load1"],
  ["five", "load.load5"],
  ["fifteen", "load.load15"],
]);

export function uptime({ settings }: Component): Entry[] {
  return [`${literal((settings.text("prefix") ?? "Up").trimEnd())} {os.uptime}`.trimStart()];
}

export function memory({ settings }: Component): Entry[] {
  const place = settings.choice("swap-pos", ["beside", "below", "none"]);
  if (place === "beside") settings.note("swap stands below the memory, not beside it");
  const format = "{percentage-bar} {used} / {total}";
  const rows = [
    { row: "memory", key: "RAM", format },
    ...(place === "none" ? [] : [{ row: "swap", format }]),
  ];
  return [{ section: "general_info", title: "Memory", rows }];
}

/** Rust's format strings, in which `{{` and `}}` are braces. */
function loadFormat(format: string, settings: Settings): string {
  return format.replace(/\{\{|\}\}|\{(\w*)(?::([^}]*))?\}|[^{}]+|./gs, (token, name?: string, spec = "") => {
    if (name === undefined) return literal(/^[{}]/.test(token) ? token.charAt(0) : token);
    const field = AVERAGES.get(name);
    const [shape, width = "", precision = "2"] = /^(?:>?(\d+))?(?:\.(\d+))?$/.exec(spec) ?? [];
    if (!field || shape === undefined)
      settings.note(`no equivalent for ${field ? "the shape of " : ""}${token}`);
    if (!field) return literal(token);
    return width === "" && Number(precision) === 2
      ? `{${field}}`
      : `{${field}: <${width}.${Number(precision)}}`;
  });
}

function loadLevels(settings: Settings): object {
  const [warning, critical] = [settings.number("warn-threshold"), settings.number("bad-threshold")];
  const levels = [
    { min: warning, colour: "Yellow" },
    { min: critical, colour: "Red" },
  ].filter(({ min }) => min !== undefined);
  if (levels.length === 1) settings.note("only the threshold that is given applies");
  return levels.length > 0 ? { load_per_core: false, load_avg: { levels } } : {};
}

export function load({ settings }: Component): Entry[] {
  const format = loadFormat(settings.text("format") ?? "Load: {one}, {five}, {fifteen}", settings);
  return [{ section: "general_info", title: "", format, ...loadLevels(settings) }];
}

export const lastRun = (): Entry[] => ["Last updated: {datetime}"];

export function unitUsage({ settings }: Component): Entry[] {
  settings.note("shows the three busiest units now, not the use since the last run");
  return [{ section: "processes", by: "unit", top_memory: 0 }];
}
