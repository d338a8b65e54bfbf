import fs from "node:fs";
import { expect, test } from "vitest";

const read = (file) => fs.readFileSync(file, "utf8");
const found = (text, pattern) => [...text.matchAll(pattern)].map(([, name]) => name);

test("every part of CI is run by default, has a job on GitHub and is described", () => {
  const script = read(".ci/run");
  const parts = found(script, /^test_(\w+)\(\)/gm);
  const table = read("CONTRIBUTING.md").match(/^\| Part \|.*?\n\n/ms)[0];
  expect({
    byDefault: script.match(/^PARTS=\((.*)\)/m)[1].split(" "),
    jobs: read(".github/workflows/ci.yml")
      .match(/part: \[(.*)\]/)[1]
      .split(", "),
    described: found(table, /^\| `(\w+)`/gm),
  }).toEqual({ byDefault: parts, jobs: parts, described: parts });
});
