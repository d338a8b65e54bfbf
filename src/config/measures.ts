import type { Node } from "./parse.ts";
import { bytesOf, durationOf, figureOf, tidy } from "./quantity-option.ts";

/** What a level table compares: how its thresholds are written, and which of them can be reached. */
export interface Measure {
  /** What a threshold must be, worded to follow "expected". */
  expected: string;
  read(node: Node): number | null;
  /** Which end is the bad one. By default the high one; with "either", the short form's order decides. */
  worse?: "low" | "either";
  isShare?: boolean;
  isWhole?: boolean;
  lowest?: number;
  /** The most that the value can be, and what to write in place of more. */
  highest?: [value: number, advice: string];
  /** What to say of a bare number that was plainly meant in another unit. */
  doubt?(figure: number): string | null;
}

/** Reads a bare number as it is, and one with any of these units times that unit's factor. */
function scaled(factors: Record<string, number>): Measure["read"] {
  return (node) => {
    const [figure, unit] = figureOf(node) ?? [0, "none"];
    if (unit === "") return figure;
    return Object.hasOwn(factors, unit) ? tidy(figure * (factors[unit] ?? 1)) : null;
  };
}

const PERCENT = { "%": 0.01, percent: 0.01 };

export const SHARE: Measure = {
  expected: 'a share such as "80%" or 0.8',
  read: scaled(PERCENT),
  isShare: true,
  lowest: 0,
  highest: [1, 'a share ends at 1, or "100%"'],
};

/** Load or CPU use, which goes beyond one core's 100%. */
export const CORES: Measure = {
  expected: 'a number such as 1.5, or "150%"',
  read: scaled(PERCENT),
  lowest: 0,
  doubt: (figure) =>
    figure >= 50 ? `${figure} counts as ${figure * 100}%; write "${figure}%" for a percentage` : null,
};

export const COUNT: Measure = { expected: "a number such as 10", read: scaled({}), isWhole: true, lowest: 0 };

export function grades(worst: number): Measure {
  return { ...COUNT, expected: `a grade from 0 to ${worst}`, highest: [worst, `the grades end at ${worst}`] };
}

/** No process fits into less. */
const FEWEST_LIKELY_BYTES = 100_000;

export const BYTES: Measure = {
  expected: 'a size such as "500M" or "1.5 GiB"',
  read: bytesOf,
  lowest: 0,
  doubt(figure) {
    if (figure <= 0 || figure >= FEWEST_LIKELY_BYTES) return null;
    return `${figure} counts as bytes; write the unit, as in "${figure} ${figure < 32 ? "GiB" : "MiB"}"`;
  },
};

export const DAYS_LEFT: Measure = {
  expected: 'a number of days, or a duration such as "36h" or "2 weeks"',
  read: (node) => durationOf(node, "days"),
  worse: "low",
  highest: [36_500, 'a bare number counts days; write a duration such as "30d"'],
};

export const CELSIUS: Measure = {
  expected: 'a temperature such as 80, "80°C" or "176°F"',
  read(node) {
    const [figure, unit] = figureOf(node) ?? [0, "none"];
    const scale = unit.replace(/^[°º] ?/, "");
    if (scale === "f") return tidy(((figure - 32) * 5) / 9);
    if (scale === "k") return Number((figure - 273.15).toFixed(6));
    return scale === "" || scale === "c" ? figure : null;
  },
  highest: [150, 'a bare number is in Celsius; write Fahrenheit as in "176°F"'],
};

export const MEGAHERTZ: Measure = {
  expected: 'a number of MHz, or a frequency such as "3.5 GHz"',
  read: scaled({ khz: 0.001, mhz: 1, ghz: 1000 }),
  lowest: 0,
  highest: [20_000, 'a bare number counts MHz; write a frequency such as "3.5 GHz"'],
  doubt: (figure) => (figure > 0 && figure < 10 ? `${figure} counts as MHz; write "${figure} GHz"` : null),
};

/** What a command prints. Its "85%" is compared as 85, so a threshold's is too. */
export const PRINTED_NUMBER: Measure = {
  expected: 'a number in the unit that the command prints, such as 80 or "80%"',
  read: scaled({ "%": 1 }),
  worse: "either",
};
