import fs from "node:fs";
import { expect, test } from "vitest";
import { digest } from "../../src/host/digest.ts";
import { lockText } from "../../src/host/lock.ts";
import { readState, updateState } from "../../src/host/state-file.ts";
import { Machine } from "../support/machine.ts";

const NAMES = {
  name: "names.json",
  version: 2,
  decode: ({ names }) => (Array.isArray(names) ? names : []),
  encode: (names) => ({ names }),
};
const FILE = "/state/names.json";
const add = (machine, name, host = machine.host()) =>
  updateState(host, machine.path("/state"), NAMES, (names) => [...names, name]);
const lockOf = (machine) => `${machine.host().cacheDirectory}/state-${digest(machine.path(FILE))}.lock`;

test("an earlier version is read, and written as the present one", async () => {
  const machine = new Machine({ [FILE]: '{"version": 1, "names": ["a"]}' });
  await add(machine, "b");
  expect(JSON.parse(machine.read(FILE))).toEqual({ version: 2, names: ["a", "b"] });
});

test("a later version is neither read nor replaced", async () => {
  const machine = new Machine({ [FILE]: '{"version": 3}' });
  expect(readState(machine.path("/state"), NAMES)).toBeNull();
  await expect(add(machine, "b")).rejects.toThrow("a later release");
  expect(machine.read(FILE)).toBe('{"version": 3}');
});

test("a writer waits for another, and keeps its change", async () => {
  const machine = new Machine();
  fs.writeFileSync(lockOf(machine), lockText(process.pid));
  await expect(add(machine, "x", machine.host({ timeoutMs: 1 }))).rejects.toThrow("still writing");
  const waiting = add(machine, "b");
  machine.write({ [FILE]: '{"version": 2, "names": ["a"]}' });
  fs.rmSync(lockOf(machine));
  await waiting;
  expect(readState(machine.path("/state"), NAMES)).toEqual(["a", "b"]);
});

test("what a killed writer left is cleared away", async () => {
  const machine = new Machine({ [`${FILE}.new`]: '{"vers' });
  fs.writeFileSync(lockOf(machine), "1 -1\n");
  await add(machine, "a");
  expect(fs.readdirSync(machine.path("/state"))).toEqual(["names.json"]);
  expect(machine.cacheFiles()).toEqual([]);
});
