import { expect, test } from "vitest";
import { paint } from "../../src/render/ansi.ts";
import { barText, percentText, temperatureText } from "../../src/render/gauge.ts";
import { toText } from "../../src/render/text.ts";
import { formatDateTime, formatDuration } from "../../src/render/time.ts";
import {
  fixed,
  formatFraction,
  formatFrequency,
  formatPercent,
  formatSize,
  formatTemperature,
} from "../../src/render/units.ts";
import { NOW } from "../support/machine.ts";
import { displayWith, sgr } from "../support/sections.ts";

test("ties round away from zero", () => {
  expect([fixed(12.5, 0), fixed(1.005, 2), fixed(-2.5, 0), fixed(-0.04, 1)]).toEqual([
    "13",
    "1.01",
    "-3",
    "0.0",
  ]);
});

test.each([
  [formatSize, 1023, {}, "1023 B"],
  [formatSize, 1024, {}, "1.0 KiB"],
  [formatSize, 1048575, { size: { ndigits: 2 } }, "1024.00 KiB"],
  [formatSize, 1500, { size: { binaryPrefix: "si" } }, "1.5 kB"],
  [formatSize, 1536, { size: { binaryPrefix: "jedec", spaceBeforeUnit: "never" } }, "1.5KB"],
  [formatSize, 2 ** 40, { size: { maxPrefix: "MiB", ndigits: 0 }, thousandsSeparator: "," }, "1,048,576 MiB"],
  [formatTemperature, 54.4, {}, "54°C"],
  [
    formatTemperature,
    100,
    { temp: { unit: "fahrenheit", ndigits: 1, spaceBeforeUnit: "always" } },
    "212.0 °F",
  ],
  [formatTemperature, 0, { temp: { unit: "K" } }, "273 K"],
  [formatFrequency, 3400, {}, "3400 MHz"],
  [formatFrequency, 3400, { freq: { ndigits: 2 } }, "3.40 GHz"],
  [formatFraction, 0.5, {}, "0.50"],
  [formatFraction, 10, { fraction: { trailingZeros: "never" } }, "10"],
  [formatFraction, 0.125, { fraction: { ndigits: null } }, "0.125"],
  [formatPercent, 0.05, { percent: { ndigits: 1, width: 5, spaceBeforeUnit: "always" } }, "  5.0 %"],
  [formatPercent, 0.5, { common: { ndigits: 3 } }, "50.000%"],
  [formatDuration, 1052100, {}, "12 days, 4 hours, 15 minutes"],
  [formatDuration, 86460, {}, "1 day, 1 minute"],
  [formatDuration, 59, {}, "59 seconds"],
  [formatDuration, 90060, { duration: { abbreviation: true } }, "1d 1h 1m"],
])("%o of %d with %j is %j", (format, value, display, expected) => {
  expect(format(value, displayWith(display))).toBe(expected);
});

test("a percentage rounds up as df's does, without binary noise", () => {
  const percents = [0.07, 0.0701, 0, 0.999].map((ratio) =>
    formatPercent(ratio, displayWith(), { roundUp: true }),
  );
  expect(percents).toEqual(["7%", "8%", "0%", "100%"]);
});

test("a date months ago shows its year", () => {
  expect(formatDateTime(new Date("2026-07-05T07:03:00Z"), NOW)).toBe("Sun  5 Jul 07:03");
  expect(formatDateTime(new Date("2025-07-15T17:21:00Z"), NOW)).toBe("15 Jul 2025 17:21");
});

const levels = {
  default_colour: "Green",
  levels: [
    { min: 0.5, colour: "Yellow" },
    { min: 0.8, colour: "Red" },
  ],
};
const bar = (ratio, display, colour = false) =>
  paint(
    toText(barText(ratio, levels, displayWith({ ...display, bar: { width: 10, ...display.bar } }))),
    colour,
  );

test.each([
  [0.04, {}, "[----------]"],
  [0.47, {}, "[■■■■■-----]"],
  [1.7, {}, "[■■■■■■■■■■]"],
  [-1, {}, "[----------]"],
  [0.3, { bar: { border: null, char: { elapsed: "=", total: "." } } }, "===......."],
  [0.3, { bar: { border: { left: "(", right: ")", leftElapsed: "<", rightElapsed: ">" } } }, "<■■------)"],
])("a bar of %d with %j is %s", (ratio, display, expected) => expect(bar(ratio, display)).toBe(expected));

test("a bar has one colour by default and for type 10, and colours by position for type 3", () => {
  const oneColour = `[${sgr(31, "■".repeat(9))}-]`;
  expect(bar(0.9, {}, true)).toBe(oneColour);
  expect(bar(0.9, { percent: { type: 10 } }, true)).toBe(oneColour);
  expect(bar(0.9, { percent: { type: 3 } }, true)).toBe(
    `[${sgr(32, "■■■■■")}${sgr(33, "■■■")}${sgr(31, "■")}-]`,
  );
  expect(bar(0.9, { bar: { color: { elapsed: "blue", total: "dim", border: "cyan" } } }, true)).toBe(
    sgr(36, "[") + sgr(34, "■".repeat(9)) + sgr(2, "-") + sgr(36, "]"),
  );
});

test("percent.color and temp.color replace the level's colour", () => {
  const display = displayWith({ percent: { color: { red: "@208" } }, temp: { color: { red: "blue" } } });
  expect(paint(percentText(0.9, levels, display), true)).toBe(sgr("38;5;208", "90%"));
  expect(paint(temperatureText(90, levels, display), true)).toBe(sgr(34, "90°C"));
});
