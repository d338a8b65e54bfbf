// test/with-tools/version.test.ts asks the same of the built .deb and .rpm packages.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { expect, test } from "vitest";
import { files, version } from "../package.json";

const read = (file) => fs.readFileSync(file, "utf8");
const releases = [...read("CHANGELOG.md").matchAll(/^## (\S+)/gm)].map(([, number]) => number);

test("--version, the lock file, the man page and the changelog give the npm package's version", () => {
  const program = process.env.TEST_STANDALONE ?? "dist/sysstatus.cjs";
  const lock = JSON.parse(read("package-lock.json"));
  expect({
    program: execFileSync(program, ["--version"], { encoding: "utf8" }),
    lock: [lock.version, lock.packages[""].version],
    manPage: read("contrib/man/sysstatus.1").match(/^\.TH .*"sysstatus (.*?)"/)[1],
    changelog: releases[0],
  }).toEqual({
    program: `sysstatus ${version}\n`,
    lock: [version, version],
    manPage: version,
    changelog: version,
  });
});

test("the changelog has each version once, the newest first", () => {
  const newestFirst = (a, b) => b.localeCompare(a, "en", { numeric: true });
  expect(releases).toEqual([...new Set(releases)].sort(newestFirst));
});

test("the npm package ships the changelog", () => {
  expect(files).toContain("CHANGELOG.md");
});
