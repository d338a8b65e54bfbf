import { expect, test } from "vitest";
import { parseArguments } from "../../src/cli/arguments.ts";
import { OVERVIEW } from "../../src/cli/overview.ts";
import { Machine } from "../support/machine.ts";

const printed = async (...args) => (await new Machine().run(args)).stdout;

test("--help fits a screen of 80 by 24 with the next prompt, and points to the rest", async () => {
  const help = await printed("--help");
  expect(help.split("\n").length).toBeLessThanOrEqual(24);
  expect(help).not.toMatch(/.{81}/);
  expect(help).toMatch(/^ {2}why .*help COMMAND.*--help-all.*man sysstatus/ms);
});

test.each(Object.values(OVERVIEW).flat())("%s can be typed as --help shows it", (usage) => {
  expect(() => parseArguments(usage.replace("FORMAT", "json").split(" "))).not.toThrow();
});

test("--help-all after a command gives that command's help, and needs no operand", async () => {
  const help = await printed("snooze", "--help-all");
  expect(help).toContain("List the snoozes");
  expect(help).toBe(await printed("help", "snooze"));
});
