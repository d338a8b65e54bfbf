import { cellWidth } from "../render/cells.ts";
import { clean } from "../render/clean.ts";
import { type Display, ellipsisOf } from "../render/display.ts";
import { PLAIN } from "../render/style.ts";
import { pad, shorten, sliceText, type Text, textWidth, toText, trimEnd } from "../render/text.ts";
import { formatNumber } from "../render/units.ts";
import type { Operator } from "./tree.ts";
import type { Value } from "./value.ts";

type Fill = Extract<Operator, { kind: "fill" }>;

const NO_FILL: Fill = { kind: "fill", fill: null, side: "left", width: null, precision: null };

function filled(text: Text, width: number, fill: string, side: Fill["side"]): Text {
  const count = Math.max(0, Math.floor((width - textWidth(text)) / (cellWidth(clean(fill)) || Infinity)));
  const before = { left: count, right: 0, centre: Math.ceil(count / 2) }[side];
  const style = text.length === 1 ? (text[0]?.style ?? PLAIN) : PLAIN;
  const run = (length: number) => toText({ text: fill.repeat(length), style });
  return [...run(before), ...text, ...run(count - before)];
}

function slice(text: Text, start: number, end: number | null): Text {
  const width = textWidth(text);
  const from = start < 0 ? width + start : start;
  const to = end === null ? width : end < 0 ? width + end : end;
  return from < 0 ? [] : sliceText(text, from, to);
}

function cut(text: Text, width: number, mark: string): Text {
  if (textWidth(text) <= width) return text;
  const kept = trimEnd(sliceText(text, 0, width));
  return [...kept, ...toText({ text: mark, style: kept.at(-1)?.style ?? PLAIN })];
}

function reshape(text: Text, operator: Operator | null, ellipsis: string): Text {
  switch (operator?.kind) {
    case "slice":
      return slice(text, operator.start, operator.end);
    case "pad":
      return pad(
        shorten(text, operator.width, operator.ellipsis ? ellipsis : ""),
        operator.width,
        operator.alignment,
      );
    case "shorten":
      return cut(text, operator.width, ellipsis);
    case "width":
      return cut(text, operator.width ?? 0, "");
    default:
      return text;
  }
}

/** A value's lines after its placeholder's prefix and operator. */
export function presentValue(
  value: Value,
  divisor: number | null,
  operator: Operator | null,
  display: Display,
): Text[] {
  const { number, form } = value;
  // Whether `:N` cuts or widens goes by the field's declared type, never by what it holds.
  const widens = operator?.kind === "width" && (form !== null || divisor !== null || value.isUnknown);
  const fill = operator?.kind === "fill" ? operator : { ...NO_FILL, width: widens ? operator.width : null };
  const isWrittenAnew =
    number !== null &&
    (value.lines === null || divisor !== null || (form !== null && fill.precision !== null));
  const lines = isWrittenAnew
    ? [formatNumber(number / (divisor ?? form?.divisor ?? 1), display, fill.precision ?? form?.digits ?? 0)]
    : (value.lines ?? []);
  // Zeros are no fill for a number that is not there.
  const isNumber = number !== null && (form !== null || divisor !== null);
  const character = isNumber ? (fill.fill ?? "0") : fill.fill === "0" && form ? " " : (fill.fill ?? " ");
  const width = fill.width ?? (isNumber ? (form?.width ?? 0) : 0);
  return (lines.length > 0 ? lines : [""]).map((line) =>
    reshape(filled(toText(line), width, character, fill.side), widens ? null : operator, ellipsisOf(display)),
  );
}
