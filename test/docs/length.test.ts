import fs from "node:fs";
import { expect, test } from "vitest";

const MOST_WORDS = 22_000;
const GENERATED = /<!-- generated: .*?<!-- end -->/gs;

/** As `wc -w` counts them, once the generated tables are dropped. */
const wordsIn = (page) => fs.readFileSync(page, "utf8").replace(GENERATED, "").match(/\S+/g).length;

test("the README and the manual stay short enough to read", () => {
  const manual = fs.readdirSync("docs").filter((name) => name.endsWith(".md") && name !== "architecture.md");
  const counts = ["README.md", ...manual.map((name) => `docs/${name}`)].map(wordsIn);
  expect(counts.reduce((sum, count) => sum + count)).toBeLessThanOrEqual(MOST_WORDS);
});
