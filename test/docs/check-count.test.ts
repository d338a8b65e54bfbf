import fs from "node:fs";
import { expect, test } from "vitest";
import { CHECKS } from "../../src/checks/index.ts";

test("the README gives the number of checks", () => {
  expect(fs.readFileSync("README.md", "utf8")).toContain(`[${Object.keys(CHECKS).length} checks]`);
});
