import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { expect, test } from "vitest";
import { writeAtomically } from "../../src/host/atomic-write.ts";
import { Machine } from "../support/machine.ts";

const namesIn = (machine) => fs.readdirSync(machine.path("/out")).sort();

test("a dead writer's draft is removed, and a living one's is kept", () => {
  const dead = `.sysstatus-${spawnSync("true").pid}-abc.new`;
  const living = `.sysstatus-${process.ppid}-abc.new`;
  const machine = new Machine({ [`/out/${dead}`]: "ha", [`/out/${living}`]: "ha", "/out/a.new": "a user's" });
  writeAtomically(machine.path("/out/a"), "whole", 0o644);
  expect(namesIn(machine)).toEqual([living, "a", "a.new"]);
  expect(machine.read("/out/a")).toBe("whole");
});

test.each([false, true])("a failed write leaves no draft (holdsLock: %s)", (holdsLock) => {
  const machine = new Machine({ "/out/a/kept": "old" });
  expect(() => writeAtomically(machine.path("/out/a"), "new", 0o644, { holdsLock })).toThrow("EISDIR");
  expect(namesIn(machine)).toEqual(["a"]);
});

test("a name of the greatest length can be written, with its mode", () => {
  const machine = new Machine({ "/out/other": "" });
  const file = machine.path(`/out/${"a".repeat(255)}`);
  writeAtomically(file, "text", 0o755, { isDurable: true });
  expect(fs.statSync(file).mode & 0o777).toBe(0o755);
});

test("the drafts of earlier releases are removed, but no other file's", () => {
  const dead = spawnSync("true").pid;
  const kept = [`a.${process.ppid}.new`, `b.${dead}.new`];
  const names = [".sysstatus-12345678-9abc-4def-8123-456789abcdef.new", `a.${dead}.new`, ...kept];
  const machine = new Machine(Object.fromEntries(names.map((name) => [`/out/${name}`, "ha"])));
  writeAtomically(machine.path("/out/a"), "whole", 0o644);
  expect(namesIn(machine)).toEqual(["a", ...kept]);
});
