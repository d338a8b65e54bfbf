import type { Display } from "../render/display.ts";
import { DIM } from "../render/style.ts";
import { type Content, plainText, styled, toText } from "../render/text.ts";
import { formatFraction, formatSize, UNKNOWN } from "../render/units.ts";

/** How a number is written unless the placeholder says otherwise. */
export interface NumberForm {
  divisor: number;
  digits: number;
  /** Zeros fill it up to this width. */
  width: number;
}

/** What a field gives. Its text is never parsed as a template. */
export interface Value {
  /** The ready-made text, a line each; null for a number that is written by its `form`. */
  lines: Content[] | null;
  /** The raw quantity behind the text, such as bytes. */
  number: number | null;
  /** Present if the field is declared a number, whatever it holds now. */
  form: NumberForm | null;
  isSet: boolean;
  /** It exists but could not be found out, which is not the same as being absent. */
  isUnknown?: boolean;
}

export const UNSET: Value = { lines: [], number: null, form: null, isSet: false };

export function linesValue(lines: Content[], number: number | null = null): Value {
  return { lines, number, form: null, isSet: lines.some((line) => plainText(toText(line)).trim() !== "") };
}

export function textValue(content: Content | null | undefined, number: number | null = null): Value {
  return content === null || content === undefined ? UNSET : linesValue([content], number);
}

export function numberValue(number: number | null | undefined, form: Partial<NumberForm> = {}): Value {
  const known = typeof number === "number" && Number.isFinite(number) ? number : null;
  const whole = { divisor: 1, digits: 0, width: 0, ...form };
  return {
    lines: known === null ? [] : null,
    number: known,
    form: whole,
    isSet: known !== null && known > 0,
  };
}

/** A number that follows `display.fraction`. */
export function fractionValue(number: number | null | undefined, display: Display): Value {
  const value = numberValue(number, { digits: display.fraction.ndigits ?? 2 });
  return value.number === null ? value : { ...value, lines: [formatFraction(value.number, display)] };
}

/** Ready-made text for a quantity that may be unknown. */
export function quantityValue(number: number | null | undefined, write: (number: number) => Content): Value {
  return number === null || number === undefined ? UNSET : textValue(write(number), number);
}

export function sizeValue(bytes: number | null | undefined, display: Display): Value {
  return quantityValue(bytes, (known) => formatSize(known, display, 2));
}

export function booleanValue(isTrue: boolean | null): Value {
  return isTrue === null ? UNSET : { ...textValue(String(isTrue)), isSet: isTrue };
}

export function listValue(items: readonly string[]): Value {
  return { ...textValue(items.join(", "), items.length), isSet: items.length > 0 };
}

export function unknownValue(reason: string | null): Value {
  return {
    ...UNSET,
    lines: [styled(reason === null ? UNKNOWN : `${UNKNOWN} (${reason})`, DIM)],
    isUnknown: true,
  };
}
