import type { Theme } from "./colour.ts";

export type Spacing = "default" | "always" | "never";

/** Replacements for the three colours of a level table. */
export type TrafficColours = Record<"green" | "yellow" | "red", string | null>;

export const SIZE_PREFIXES = ["B", "kB", "MB", "GB", "TB", "PB", "EB", "ZB", "YB"] as const;

export const PERCENT_FLAGS = {
  num: 1,
  bar: 2,
  "hide-others": 4,
  "num-color": 8,
  "bar-monochrome": 16,
} as const;

/** How things look. A null leaves the choice to the place that shows the value. */
export interface Display {
  color: Required<Theme>;
  brightColor: boolean;
  separator: string;
  key: {
    type: "none" | "string" | "icon" | "both" | `both-${0 | 1 | 2 | 3 | 4}`;
    width: number;
    paddingLeft: number | null;
    fill: string;
  };
  percent: {
    type: number | null;
    ndigits: number | null;
    width: number;
    color: TrafficColours;
    spaceBeforeUnit: Spacing;
  };
  bar: {
    char: { elapsed: string; total: string };
    border: { left: string; right: string; leftElapsed: string; rightElapsed: string };
    color: { elapsed: string | null; total: string | null; border: string | null };
    width: number;
  };
  size: {
    binaryPrefix: "iec" | "si" | "jedec";
    maxPrefix: (typeof SIZE_PREFIXES)[number];
    ndigits: number | null;
    spaceBeforeUnit: Spacing;
  };
  temp: { unit: "C" | "F" | "K"; ndigits: number | null; color: TrafficColours; spaceBeforeUnit: Spacing };
  freq: { ndigits: number | null; spaceBeforeUnit: Spacing };
  fraction: { ndigits: number | null; trailingZeros: Spacing };
  duration: { abbreviation: boolean; spaceBeforeUnit: Spacing };
  thousandsSeparator: string;
  ascii: boolean;
}

export function ellipsisOf(display: Display): string {
  return display.ascii ? "..." : "…";
}
