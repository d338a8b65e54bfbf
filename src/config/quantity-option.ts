import { type Option, scalar } from "./option.ts";
import type { Node } from "./parse.ts";
import { parseSpan } from "./times.ts";

/** The schema of text that starts with a figure, such as "5m" or "80%". */
export const FIGURE_AS_TEXT = { type: "string", pattern: "^\\s*[+-]?\\.?\\d" };

/** A figure and the unit that follows it, in lower case. A JSON number has the unit "". */
export function figureOf({
  type,
  value,
}: Pick<Node, "type" | "value">): [figure: number, unit: string] | null {
  if (type === "number") return Number.isFinite(value) ? [value, ""] : null;
  const match =
    type === "string" &&
    /^([+-]?(?:\d{1,20}(?:\.\d+)?|\.\d+)) *(\D*)$/.exec(value.trim().replace(/\s/g, " "));
  return match ? [Number(match[1]), (match[2] ?? "").toLowerCase()] : null;
}

/** Without the noise that scaling leaves in the last digits. */
export function tidy(figure: number): number {
  return Number(figure.toPrecision(15));
}

/** Bytes, by the rule of coreutils: M and MiB are powers of 1024, and MB is a power of 1000. */
export function bytesOf(node: Node): number | null {
  const [figure, unit] = figureOf(node) ?? [0, "none"];
  if (/^(?:b|bytes?|)$/.test(unit)) return figure;
  const [, prefix, ending] = /^([kmgtp])(i?b?)$/.exec(unit) ?? [];
  return prefix ? Math.round(figure * (ending === "b" ? 1000 : 1024) ** ("kmgtp".indexOf(prefix) + 1)) : null;
}

const SECONDS_IN = { milliseconds: 0.001, seconds: 1, days: 86_400 };

/** A duration in `unit`, which is also what a bare number counts. */
export function durationOf(node: Node, unit: keyof typeof SECONDS_IN): number | null {
  const figure = figureOf(node);
  if (figure?.[1] === "") return figure[0];
  const seconds = node.type === "string" ? parseSpan(node.value) : null;
  return seconds === null ? null : tidy(seconds / SECONDS_IN[unit]);
}

interface DurationRules {
  /** What the value and a bare number count. */
  unit?: "milliseconds" | "seconds";
  minimum?: number;
  maximum?: number;
}

/** A number of seconds, or text such as "90s", "26h" or "1h 30min". */
export function duration(
  description: string,
  fallback: number,
  { unit = "seconds", minimum = 0, maximum = Infinity }: DurationRules = {},
): Option<number> {
  const isBounded = maximum !== Infinity;
  const range = isBounded ? ` from ${minimum} to ${maximum}` : `, ${minimum} or more`;
  return scalar(description, fallback, {
    expected: `a number of ${unit}${range}, or a duration such as ${isBounded ? '"500ms" or "5s"' : '"15m" or "2h"'}`,
    schema: { anyOf: [{ type: "number", minimum, ...(isBounded ? { maximum } : {}) }, FIGURE_AS_TEXT] },
    convert(node) {
      const value = durationOf(node, unit);
      if (value === null || value < minimum || value > maximum) return undefined;
      return unit === "milliseconds" ? Math.round(value) : value;
    },
  });
}

/** A number of bytes, or text such as "500M" or "1.5 GiB". */
export function size(description: string, fallback: number): Option<number> {
  return scalar(description, fallback, {
    expected: 'a number of bytes, or a size such as "500M" or "1.5 GiB"',
    schema: { anyOf: [{ type: "number", minimum: 0 }, FIGURE_AS_TEXT] },
    convert(node) {
      const bytes = bytesOf(node);
      return bytes !== null && bytes >= 0 ? bytes : undefined;
    },
  });
}
