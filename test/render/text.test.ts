import fc from "fast-check";
import { expect, test } from "vitest";
import { paint } from "../../src/render/ansi.ts";
import { cellWidth, graphemes } from "../../src/render/cells.ts";
import { clean, safeJson } from "../../src/render/clean.ts";
import { plainText, shorten, textWidth, toText, wrap } from "../../src/render/text.ts";
import { expectHarmless, HOSTILE, HOSTILE_CLEANED, sgr } from "../support/sections.ts";

test("control codes and bidi overrides become question marks", () => {
  expect(clean(HOSTILE)).toBe(HOSTILE_CLEANED);
  expect(clean("naïve\t日本 👩‍💻")).toBe("naïve 日本 👩‍💻");
});

test("no control character survives in text or JSON, and JSON loses nothing", () => {
  const text = fc.oneof(fc.string({ unit: "binary" }), fc.string({ unit: fc.constantFrom(...HOSTILE) }));
  fc.assert(
    fc.property(text, (value) => {
      expectHarmless(paint(toText(value), true));
      expectHarmless(safeJson(value));
      expect(JSON.parse(safeJson(value))).toBe(value);
    }),
  );
});

test.each([
  ["abc", 3],
  ["54°C ■…✖", 8],
  ["日本語", 6],
  ["e\u0301", 1],
  ["👩‍💻", 2],
  ["🇫🇷", 2],
  ["\uf109", 1],
])("%j takes %d cells", (text, cells) => expect(cellWidth(text)).toBe(cells));

test("graphemes stay whole in long text", () => {
  expect(new Set(graphemes("👩‍💻".repeat(1000)))).toEqual(new Set(["👩‍💻"]));
});

test("shortening keeps to the width and never splits a wide character", () => {
  expect(plainText(shorten(toText("/srv/projects/archive"), 11, "…", "middle"))).toBe("/srv/…chive");
  expect(plainText(shorten(toText("日本語の名前"), 6, "…"))).toBe("日本…");
  fc.assert(
    fc.property(fc.string({ unit: "grapheme" }), fc.nat(12), (text, width) => {
      expect(textWidth(shorten(toText(text), width, "…"))).toBeLessThanOrEqual(width);
    }),
  );
});

test("wrapping breaks at spaces, and inside a word only if it must", () => {
  expect(wrap(toText("one two three abcdefghij"), 7).map(plainText)).toEqual([
    "one two",
    "three",
    "abcdefg",
    "hij",
  ]);
});

test("trailing spaces are dropped unless they paint a background", () => {
  expect(paint([{ text: "a  ", style: "38;5;44" }], true)).toBe(sgr("38;5;44", "a"));
  expect(paint([{ text: "   ", style: "41" }], true)).toBe(sgr(41, "   "));
  expect(paint([{ text: "   ", style: "41" }], false)).toBe("");
});
