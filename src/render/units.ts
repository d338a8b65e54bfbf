import { type Display, SIZE_PREFIXES, type Spacing } from "./display.ts";

export const UNKNOWN = "unknown";

/** The one rounding rule: to the nearest, with ties away from zero. */
export function fixed(value: number, digits: number): string {
  // Rounding the scaled decimal makes 1.005 a tie, as it reads, although its binary form is just below.
  const scaled = Math.round(Number((Math.abs(value) * 10 ** digits).toPrecision(15)));
  const rounded = Number.isSafeInteger(scaled) && scaled < 1e14 ? scaled / 10 ** digits : Math.abs(value);
  return (value < 0 && rounded > 0 ? "-" : "") + rounded.toFixed(digits);
}

function grouped(number: string, { thousandsSeparator }: Display): string {
  if (thousandsSeparator === "") return number;
  return number.replace(/\d+/, (whole) => whole.replace(/\B(?=(?:\d{3})+$)/g, () => thousandsSeparator));
}

export function formatNumber(value: number, display: Display, digits = 0): string {
  return grouped(fixed(value, digits), display);
}

export function withUnit(number: string, unit: string, spacing: Spacing, spacedByDefault: boolean): string {
  const spaced = spacing === "default" ? spacedByDefault : spacing === "always";
  return spaced ? `${number} ${unit}` : number + unit;
}

export function formatFraction(value: number, display: Display): string {
  const { ndigits, trailingZeros } = display.fraction;
  const number = fixed(value, ndigits ?? 9);
  const trims = (ndigits === null || trailingZeros === "never") && number.includes(".");
  return grouped(trims ? number.replace(/\.?0+$/, "") : number, display);
}

export function formatSize(bytes: number, display: Display, defaultDigits = 1): string {
  const { binaryPrefix, maxPrefix, ndigits, spaceBeforeUnit } = display.size;
  const base = binaryPrefix === "si" ? 1000 : 1024;
  let power = 0;
  while (bytes >= base ** (power + 1) && SIZE_PREFIXES[power] !== maxPrefix) power++;
  const si = SIZE_PREFIXES[power] ?? "B";
  const unit = { si, jedec: si.toUpperCase(), iec: si.toUpperCase().replace(/(.)B/, "$1iB") }[binaryPrefix];
  const number = formatNumber(bytes / base ** power, display, power === 0 ? 0 : (ndigits ?? defaultDigits));
  return withUnit(number, unit, spaceBeforeUnit, true);
}

export function formatTemperature(celsius: number, display: Display, defaultDigits = 0): string {
  const { unit, ndigits, spaceBeforeUnit } = display.temp;
  const value = { C: celsius, F: celsius * 1.8 + 32, K: celsius + 273.15 }[unit];
  const symbol = unit === "K" ? "K" : `°${unit}`;
  return withUnit(fixed(value, ndigits ?? defaultDigits), symbol, spaceBeforeUnit, unit === "K");
}

export function formatFrequency(megahertz: number, display: Display): string {
  const { ndigits, spaceBeforeUnit } = display.freq;
  if (ndigits === null) return withUnit(formatNumber(megahertz, display), "MHz", spaceBeforeUnit, true);
  return withUnit(fixed(megahertz / 1000, ndigits), "GHz", spaceBeforeUnit, true);
}

export interface PercentFormat {
  defaultDigits?: number;
  /** Round up, as `df` does. */
  roundUp?: boolean;
}

export function formatPercent(ratio: number, display: Display, format: PercentFormat = {}): string {
  const { ndigits, width, spaceBeforeUnit } = display.percent;
  const digits = ndigits ?? format.defaultDigits ?? 0;
  const scale = 10 ** digits;
  // toPrecision drops binary noise: 0.07 * 100 is a hair above 7.
  const percent = format.roundUp
    ? Math.ceil(Number((ratio * 100 * scale).toPrecision(15))) / scale
    : ratio * 100;
  return withUnit(fixed(percent, digits).padStart(width), "%", spaceBeforeUnit, false);
}

/** `1 core`, `4 cores`. */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${count} ${count === 1 ? singular : plural}`;
}
