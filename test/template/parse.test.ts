import fc from "fast-check";
import { expect, test } from "vitest";
import { paintLines } from "../../src/render/ansi.ts";
import { diagnose } from "../../src/template/diagnose.ts";
import { evaluate } from "../../src/template/evaluate.ts";
import { parseTemplate } from "../../src/template/parse.ts";
import { numberValue, textValue } from "../../src/template/value.ts";
import { displayWith, expectHarmless, HOSTILE } from "../support/sections.ts";

// Generated templates must never reach a real shell.
const scope = {
  display: displayWith(),
  env: { A: HOSTILE },
  findField: async () => ({ explain: () => "no such field" }),
  runCommand: async () => textValue(HOSTILE),
  logoStyles: async () => [],
};
const own = [
  ["a", () => textValue(HOSTILE)],
  ["n", () => numberValue(-4.5)],
];
const run = async (template, colour = false) =>
  paintLines(await evaluate(parseTemplate(template), scope, own), colour);

const PIECES = [
  "{",
  "}",
  "$",
  "<",
  ">",
  "(",
  ")",
  "[",
  "]",
  "%",
  "#",
  "`",
  "\\",
  ",",
  ":",
  "?",
  "/",
  "-",
  "~",
  "|",
  "^",
  "@",
  '"',
  "'",
  "!",
  ".",
  " ",
  "a",
  "n",
  "1",
  "9",
  "red",
  "{?a}",
  "{?}",
  "$[",
  "$%",
  "{$A}",
  "\x1b[",
  "m",
  "日",
];
const soup = fc.oneof(
  fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 40, size: "max" }),
  fc.string({ unit: "binary" }),
);

test("no template fails, prints a control character or points outside itself", async () => {
  await fc.assert(
    fc.asyncProperty(soup, async (template) => {
      expectHarmless(await run(template, true));
      for (const { offset, length } of await diagnose(template, parseTemplate(template), scope, own)) {
        expect(offset + length).toBeLessThanOrEqual(template.length);
      }
    }),
    { numRuns: 3000 },
  );
});

test("any text survives escaping, and a literal block", async () => {
  const printable = fc.string({
    unit: fc.constantFrom(...PIECES.filter((piece) => !piece.includes("\x1b"))),
  });
  await fc.assert(
    fc.asyncProperty(printable, async (text) => {
      expect(await run(`[${text.replace(/[${%\\]/g, "\\$&")}]`)).toBe(`[${text}]\n`);
      expect(await run(`%#\`[${text.replaceAll("`", "\\`")}]\``)).toBe(`[${text}]\n`);
    }),
  );
});

test.each([
  ["$[".repeat(33), "nests at most 32 deep"],
  ["{?a}".repeat(2000), "nests at most 32 deep"],
  ["x".repeat(10_001), "at most 10000 characters"],
  ["{n:.21}", "precision is at most 20"],
  ["{a<1001}", "width is at most 1000"],
])("beyond a limit, template %# is printed as typed", async (template, problem) => {
  expect(parseTemplate(template)).toMatchObject([
    { kind: "bad", source: template, problem: expect.stringContaining(problem) },
  ]);
});

test("nesting up to the limit works, and so does backing out of it", async () => {
  expect(await run(`${"$[1,1,".repeat(32)}deep${",]".repeat(32)}`)).toBe("deep\n");
  expect(await run("$[$%".repeat(16))).toBe(`${"$[$%".repeat(16)}\n`);
});
