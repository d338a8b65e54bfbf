import { expect, test } from "vitest";
import { growthText } from "../../../src/checks/storage/disk-growth.ts";
import { GiB, NOW } from "../../support/machine.ts";
import { displayWith } from "../../support/sections.ts";

test.each([
  ["up 11.0 GiB in 3 days", { 9: 40, 6: 14, 3: 14, 1: 8 }],
  ["up 7.0 GiB in 45 minutes", { 0.03125: 10 }],
  ["steady for 6 days", { 6: 3.5, 1: 3 }],
  [null, { 6: 1, 1: 3 }],
  [null, { 0.5: 3 }],
  [null, { "-2": 50 }],
])("a disk with 3 GiB left is %s, given what was left so many days ago: %j", (text, left) => {
  const series = Object.entries(left)
    .map(([days, gibibytes]) => [NOW / 1000 - days * 86_400, gibibytes * GiB])
    .sort((a, b) => a[0] - b[0]);
  const disk = { available_bytes: 3 * GiB, total_bytes: 100 * GiB };
  expect(growthText(series, disk, { now: NOW, display: displayWith() })).toBe(text);
});
