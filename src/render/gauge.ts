import { colourStyle } from "./colour.ts";
import { type Display, PERCENT_FLAGS, type TrafficColours } from "./display.ts";
import { type Levels, levelFor } from "./levels.ts";
import { foregroundOf, PLAIN, type Style } from "./style.ts";
import { type Content, joined, type Span, styled } from "./text.ts";
import { formatPercent, formatTemperature, type PercentFormat } from "./units.ts";

export const DEFAULT_PERCENT_TYPE =
  PERCENT_FLAGS.num | PERCENT_FLAGS.bar | PERCENT_FLAGS["num-color"] | PERCENT_FLAGS["bar-monochrome"];

// fastfetch documents 10 as a one-colour bar, although its bits say "bar, coloured number".
const DOCUMENTED_MONOCHROME_TYPE = 10;

const TRAFFIC_NAMES: Record<string, keyof TrafficColours> = {
  31: "red",
  91: "red",
  32: "green",
  92: "green",
  33: "yellow",
  93: "yellow",
};

export function percentShows(flag: keyof typeof PERCENT_FLAGS, display: Display): boolean {
  const type = display.percent.type ?? DEFAULT_PERCENT_TYPE;
  if (flag === "bar-monochrome" && type === DOCUMENTED_MONOCHROME_TYPE) return true;
  return (type & PERCENT_FLAGS[flag]) !== 0;
}

function trafficStyle(table: Levels, value: number, replacements: TrafficColours, display: Display): Style {
  const style = colourStyle(levelFor(table, value).colour, display.color);
  const name = TRAFFIC_NAMES[foregroundOf(style) ?? ""];
  const replacement = name && replacements[name];
  return replacement ? colourStyle(replacement, display.color) : style;
}

export function ratioStyle(ratio: number, table: Levels, display: Display): Style {
  return trafficStyle(table, ratio, display.percent.color, display);
}

export function temperatureText(celsius: number, table: Levels, display: Display, digits?: number): Span[] {
  const style = trafficStyle(table, celsius, display.temp.color, display);
  return styled(formatTemperature(celsius, display, digits), style);
}

export function percentText(ratio: number, table: Levels, display: Display, format?: PercentFormat): Span[] {
  const style = percentShows("num-color", display) ? ratioStyle(ratio, table, display) : PLAIN;
  return styled(formatPercent(ratio, display, format), style);
}

/** A bar's characters, with what they stand for, so that a format with real bars can draw its own. */
export type Bar = Span[] & { ratio: number; style: Style };

export function isBar(content: Content): content is Bar {
  return Array.isArray(content) && "ratio" in content;
}

/** A bar that reads without colour. `ratio` is clamped. */
export function barText(ratio: number, table: Levels, display: Display, width = display.bar.width): Bar {
  const { char, border, color } = display.bar;
  const filled = Math.round(Math.min(1, Math.max(0, ratio)) * width);
  const chosen = color.elapsed === "auto" ? null : color.elapsed;
  const whole = chosen ? colourStyle(chosen, display.color) : ratioStyle(ratio, table, display);
  const isOneColour = chosen !== null || percentShows("bar-monochrome", display);
  const rest = colourStyle(color.total, display.color);
  const bordersAreCells = border.leftElapsed !== "" && border.rightElapsed !== "";

  const cells = Array.from({ length: width }, (_, index): Span => {
    const side = index === 0 ? "left" : index === width - 1 ? "right" : null;
    const edge = bordersAreCells ? side : null;
    if (index >= filled) return { text: edge ? border[edge] : char.total, style: rest };
    const style = isOneColour ? whole : ratioStyle((index + 0.5) / width, table, display);
    return { text: edge ? border[`${edge}Elapsed`] : char.elapsed, style };
  });
  const meaning = { ratio, style: whole };
  if (bordersAreCells) return Object.assign(cells, meaning);
  const style = colourStyle(color.border, display.color);
  return Object.assign([{ text: border.left, style }, ...cells, { text: border.right, style }], meaning);
}

/** The number and the bar, as far as `display.percent.type` asks for them. */
export function gaugeText(ratio: number, table: Levels, display: Display, format?: PercentFormat): Content {
  const number = percentShows("num", display) ? [percentText(ratio, table, display, format)] : [];
  const bar = percentShows("bar", display) ? [barText(ratio, table, display)] : [];
  return joined([...number, ...bar], " ");
}
