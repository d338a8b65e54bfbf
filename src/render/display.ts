import { colourStyle, type Theme } from "./colour.ts";
import { PLAIN } from "./style.ts";
import { type Content, type Text, toText } from "./text.ts";

export type Spacing = "default" | "always" | "never";

/** Replacements for the three colours of a level table. */
export type TrafficColours = Record<"green" | "yellow" | "red", string | null>;

export const SIZE_PREFIXES = ["B", "kB", "MB", "GB", "TB", "PB", "EB", "ZB", "YB"] as const;

export const SIZE_SYSTEMS = ["iec", "si", "jedec"] as const;
export const KEY_TYPES = [
  "none",
  "string",
  "icon",
  "both",
  "both-0",
  "both-1",
  "both-2",
  "both-3",
  "both-4",
] as const;

export const PERCENT_FLAGS = { num: 1, bar: 2, "hide-others": 4, "num-color": 8, "bar-monochrome": 16 };

type Figure = { ndigits: number | null; spaceBeforeUnit: Spacing };

/** How things look. A null leaves the choice to the place that shows the value. */
export interface Display {
  color: Required<Theme>;
  brightColor: boolean;
  separator: string;
  key: { type: (typeof KEY_TYPES)[number]; width: number; paddingLeft: number | null; fill: string };
  percent: Figure & { type: number | null; width: number; color: TrafficColours };
  bar: {
    char: { elapsed: string; total: string };
    border: { left: string; right: string; leftElapsed: string; rightElapsed: string };
    color: { elapsed: string | null; total: string | null; border: string | null };
    width: number;
  };
  size: Figure & { binaryPrefix: (typeof SIZE_SYSTEMS)[number]; maxPrefix: (typeof SIZE_PREFIXES)[number] };
  temp: Figure & { unit: "C" | "F" | "K"; color: TrafficColours };
  freq: Figure;
  fraction: { ndigits: number | null; trailingZeros: Spacing };
  duration: { abbreviation: boolean; spaceBeforeUnit: Spacing };
  timeFormat: string | null;
  thousandsSeparator: string;
  /** Null until the locale has decided. */
  ascii: boolean | null;
}

export function ellipsisOf(display: Display): string {
  return display.ascii ? "..." : "…";
}

/** Content ready to be laid out. What has no style of its own takes that of one of the theme's colours. */
export function themed(content: Content, part: keyof Theme, { color, ascii }: Display, base = PLAIN): Text {
  return toText(content, ascii, colourStyle(color[part], color, base));
}
