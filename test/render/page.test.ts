import fc from "fast-check";
import { expect, test } from "vitest";
import { paintLines } from "../../src/render/ansi.ts";
import { drawPage } from "../../src/render/page.ts";
import { textWidth } from "../../src/render/text.ts";
import { displayWith, expectHarmless, sgr } from "../support/sections.ts";

const rows = (...pairs) => ({
  kind: "rows",
  rows: pairs.map(([key, value, icon]) => ({ key, value, icon })),
});
const lines = (...texts) => ({ kind: "lines", lines: texts });
const draw = (panels, display = {}, width = 80, colour = false) =>
  paintLines(drawPage(panels, displayWith(display), width), colour);

test("one blank line parts sections, and an empty section leaves no trace", () => {
  const panels = [
    { title: "One", blocks: [rows(["OS", "Debian"], ["Kernel", "6.1"])] },
    { title: "Empty", blocks: [rows(), { kind: "table", columns: [{ header: "A" }], rows: [] }] },
    { title: "Two", blocks: [lines("text  ")] },
  ];
  expect(draw(panels)).toBe("One:\n    OS.......: Debian\n    Kernel...: 6.1\n\nTwo:\n    text\n");
});

test("untitled panels adjoin and line their keys up, and a spacer is not doubled", () => {
  const untitled = (block) => ({ title: null, blocks: [block] });
  const panels = [untitled(rows(["A", "1"])), untitled(rows(["Long", "2"])), untitled(lines(""))];
  expect(draw([...panels, { title: "T", blocks: [lines("x")] }])).toBe(
    "A......: 1\nLong...: 2\n\nT:\n    x\n",
  );
});

test.each([
  [{ separator: "->", key: { fill: "" } }, "    OS->Debian"],
  [{ key: { width: 8, paddingLeft: 1 } }, " OS:     Debian"],
  [{ key: { type: "none" } }, "    Debian"],
  [{ key: { type: "icon" } }, "    \uf17c: Debian"],
  [{ key: { type: "both-2" } }, "    \uf17c  OS...: Debian"],
  [{ key: { type: "both" }, ascii: true }, "    OS...: Debian"],
])("a row with %j is %j", (display, expected) => {
  expect(draw([{ title: "T", blocks: [rows(["OS", "Debian", "\uf17c"])] }], display)).toBe(
    `T:\n${expected}\n`,
  );
});

test("keys, titles, separators and values take the display's colours", () => {
  const color = { keys: "blue", title: "cyan", separator: "red", output: "green" };
  const panels = [{ title: "T", blocks: [rows(["K", "v"])] }];
  expect(draw(panels, { color, key: { fill: "" } }, 80, true)).toBe(
    `${sgr("1;36", "T:")}\n    ${sgr("1;34", "K")}${sgr(31, ": ")}${sgr(32, "v")}\n`,
  );
  expect(draw(panels, { color: "blue", brightColor: false }, 80, true)).toContain(sgr(34, "T:"));
});

test("ascii leaves nothing outside ASCII", () => {
  expect(draw([{ title: null, blocks: [lines("✖ 54°C [■] … né 日")] }], { ascii: true })).toBe(
    "x 54C [#] ... ne ?\n",
  );
});

test("any table fits any width and prints no control character", () => {
  const cell = fc.string({
    unit: fc.oneof(fc.constantFrom("\x1b", "\r", "日", " "), fc.constantFrom(..."abc")),
    maxLength: 50,
  });
  const columns = [
    { header: "A", overflow: "cut-middle" },
    { header: "B", overflow: "break", dropOrder: 1 },
    { header: "C", align: "right" },
  ];
  const table = fc.array(fc.array(cell, { minLength: 1, maxLength: 3 }), { maxLength: 5 });
  const display = displayWith();
  fc.assert(
    fc.property(table, cell, fc.integer({ min: 20, max: 100 }), (cells, title, width) => {
      const page = drawPage(
        [{ title, blocks: [{ kind: "table", columns, rows: cells }, rows([title, title])] }],
        display,
        width,
      );
      expect(Math.max(...page.map(textWidth))).toBeLessThanOrEqual(width);
      expectHarmless(paintLines(page, true));
      expect(paintLines(page, false)).not.toMatch(/ $/m);
    }),
  );
});
