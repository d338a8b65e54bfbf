import { expect, test } from "vitest";
import * as check from "../../../src/checks/machine/corrected-errors.ts";
import { Machine } from "../../support/machine.ts";
import { sampler } from "../../support/sampled.ts";

const COUNT = "/sys/devices/system/edac/mc/mc0/ce_count";
const RISING = ["warning: memory controller mc0 keeps correcting errors"];

async function sampled(counts, minutesLater = 15) {
  const machine = new Machine();
  const timer = sampler(machine, check);
  let last = null;
  for (const count of counts) {
    machine.write({ [COUNT]: `${count}\n` });
    last = await timer.sample({ minutesLater });
  }
  return { ...last, machine, timer };
}

test.each([
  ["keep rising fast", [0, 60, 120], RISING],
  ["are many, but old", [9000, 9000, 9000], []],
  ["came in one burst", [0, 5000, 5000], []],
  ["trickle", [0, 3, 5, 9, 12], []],
  ["stopped an hour ago", [0, 500, 900, 900, 900, 900], []],
  ["were reset", [0, 500, 900, 0], []],
])("corrected errors that %s", async (_, counts, expected) => {
  expect((await sampled(counts)).messages).toEqual(expected);
});

test("the same rise over days is slow", async () => {
  expect((await sampled([0, 60, 120], 1440)).messages).toEqual([]);
});

test("a reset shows at the next login", async () => {
  const { machine, timer } = await sampled([0, 60, 120]);
  expect((await timer.login()).messages).toEqual(RISING);
  machine.write({ [COUNT]: "0\n" });
  expect((await timer.login()).messages).toEqual([]);
});

test("a count that cannot be read is unknown", async () => {
  expect((await sampled(["x"])).unknowns).toEqual([expect.stringContaining("mc0 cannot be read")]);
});
