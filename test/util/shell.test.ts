import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { clean } from "../../src/render/clean.ts";
import { shellOperands, shellWord } from "../../src/util/shell.ts";

const SIGNS = [..."ab1 -'\"\\$`!*?~#=%;&|<>(){}[]\n\t\r\x03\x15\x1b\x7f\x9b\u202eé😀", "$(echo x)"];
const names = fc.sample(fc.string({ unit: fc.constantFrom(...SIGNS), maxLength: 8 }), {
  seed: 7,
  numRuns: 300,
});

function wordsAsRead(shell, words) {
  const input = words.map((word) => `printf '%s\\0' ${shellWord(word)}\n`).join("");
  return execFileSync(shell, { input, encoding: "utf8" }).split("\0").slice(0, -1);
}

test("a real shell reads back any name as one word", () => {
  expect(wordsAsRead("bash", names)).toEqual(names);
  const portable = names.filter((name) => !name.endsWith("\n"));
  expect(wordsAsRead("sh", portable)).toEqual(portable);
  expect(wordsAsRead("sh", names)).toHaveLength(names.length);
});

test("a word holds nothing that a terminal would act on, so what is shown is what runs", () => {
  expect(names.map(shellWord).filter((word) => clean(word) !== word)).toEqual([]);
});

test.each([
  ["getty@tty1.service", "getty@tty1.service"],
  ["/srv/my data", "'/srv/my data'"],
  ["mnt-a\\x2db.mount", "'mnt-a\\x2db.mount'"],
  ["-.mount", "-- -.mount"],
  ["a\x1bb", `"$(printf 'a\\033b')"`],
])("%j is written as %s", (name, written) => {
  expect(shellOperands(name)).toBe(written);
});
