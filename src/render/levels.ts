import { colourStyle, type Theme } from "./colour.ts";
import { foregroundOf, type Style } from "./style.ts";
import { type Content, type Span, styled } from "./text.ts";

export type Severity = "ok" | "warning" | "critical";

export interface Level {
  min: number;
  colour: string;
  severity?: Severity | null;
}

/** The config's ConditionalColour. `levels` ascend by `min`. */
export interface Levels {
  default_colour: string;
  default_severity?: Severity | null;
  levels: Level[];
}

/** A table whose levels come from the machine, unless the config lists its own. */
export interface AutoLevels extends Omit<Levels, "levels"> {
  levels: Level[] | "auto";
}

/** The table that applies. `automatic` is null for a figure that cannot be judged, which then has no colour. */
export function settledLevels(table: AutoLevels, automatic: Level[] | null): Levels {
  const levels = table.levels === "auto" ? automatic : table.levels;
  if (levels === null) return { default_colour: "default", levels: [] };
  return { default_colour: table.default_colour, default_severity: table.default_severity ?? null, levels };
}

export function levelFor(table: Levels, value: number): Level {
  const reached = table.levels.findLast((level) => value >= level.min);
  return reached ?? { min: -Infinity, colour: table.default_colour, severity: table.default_severity };
}

export function levelText(content: Content, table: Levels, value: number | null, theme: Theme): Span[] {
  return styled(content, levelStyle(table, value, theme));
}

export function levelStyle(table: Levels, value: number | null, theme: Theme): Style {
  return colourStyle(value === null ? null : levelFor(table, value).colour, theme);
}

export function channelsOf(foreground: string): number[] {
  const [, mode, ...values] = foreground.split(/[;:]+/).map(Number);
  if (mode === 2) return values;
  const index = mode === 5 ? (values[0] ?? 0) : Number(foreground) % 10;
  if (index < 16) return [index & 1, index & 2, index & 4].map((bit) => (bit ? 255 : 0));
  if (index > 231) return [0, 0, 0];
  return [36, 6, 1].map((step) => (Math.floor((index - 16) / step) % 6) * 51);
}

/** Reds are critical; oranges and yellows are warnings, however the colour is spelt. */
function colourSeverity(colour: string): Severity {
  const foreground = foregroundOf(colourStyle(colour, {}));
  const [red = 0, green = 0, blue = 0] = foreground ? channelsOf(foreground) : [];
  const chroma = Math.max(red, green, blue) - Math.min(red, green, blue);
  if (chroma < 64 || red < blue || red < green * 0.9) return "ok";
  const hue = (60 * (green - blue)) / chroma;
  if (hue < -25) return "ok";
  return hue < 20 ? "critical" : "warning";
}

export function levelSeverity(table: Levels, value: number | null): Severity {
  if (value === null) return "ok";
  const level = levelFor(table, value);
  return level.severity ?? colourSeverity(level.colour);
}

export function severityRank(severity: Severity): number {
  return { ok: 0, warning: 1, critical: 2 }[severity];
}
