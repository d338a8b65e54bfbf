import fc from "fast-check";
import { expect, test } from "vitest";
import { cutToFit } from "../../src/render/cut.ts";
import { drawPage } from "../../src/render/page.ts";
import { plainText, textWidth, toText } from "../../src/render/text.ts";
import { displayWith } from "../support/sections.ts";

function isBalanced(text) {
  const inner = text.replace(/\([^()]*\)/g, "");
  return inner === text ? !/[()]/.test(text) : isBalanced(inner);
}

const { phrase } = fc.letrec((tie) => ({
  phrase: fc.array(tie("part"), { minLength: 1, maxLength: 4 }).map((parts) => parts.join("")),
  part: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom("3.1 GiB", " ", "93%", "日本語", "x"),
    tie("phrase").map((inner) => `(${inner})`),
  ),
}));

test.each([
  ["3.1 GiB / 12.4 GiB (25%)", 22, "end", "3.1 GiB / 12.4 GiB…"],
  ["Intel(R) Core(TM) i3", 16, "end", "Intel(R) Core…"],
  ["(as of 3 hours ago)", 12, "end", "(as of 3 h…)"],
  ["sad :( and long", 9, "end", "sad :( a…"],
  ["/srv/data (read-only)", 12, "middle", "/srv/data…"],
])("%s in %i cells", (text, width, where, expected) => {
  expect(plainText(cutToFit(toText(text), width, "…", where))).toBe(expected);
});

test("a cut fits, and leaves no parenthesis without its partner", () => {
  const choices = [fc.constantFrom("…", "..."), fc.constantFrom("end", "middle")];
  fc.assert(
    fc.property(phrase, fc.nat(40), ...choices, (text, width, mark, where) => {
      const cut = cutToFit(toText(text), width, mark, where);
      return textWidth(cut) <= width && isBalanced(plainText(cut));
    }),
    { numRuns: 1000 },
  );
});

test("nor does a page of any width", () => {
  const display = displayWith();
  const columns = ["cut-middle", "cut"].map((overflow) => ({ header: "", overflow }));
  fc.assert(
    fc.property(phrase, phrase, fc.integer({ min: 20, max: 50 }), (key, value, width) => {
      const blocks = [
        { kind: "rows", rows: [{ key, value }] },
        { kind: "table", columns, rows: [[key, value]] },
        { kind: "lines", lines: [value] },
      ];
      return drawPage([{ title: key, blocks }], display, width)
        .map(plainText)
        .every(isBalanced);
    }),
  );
});
