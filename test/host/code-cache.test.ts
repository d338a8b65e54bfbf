import fs from "node:fs";
import { expect, test } from "vitest";
import { HEALTHY, Machine, ON_NODE } from "../support/machine.ts";

const CACHE = "/cache/sysstatus/code";

const runOnNode = (machine, flags = []) =>
  machine.run(["--timeout", "20000", ...flags], { command: ON_NODE });

async function warmMachine() {
  const machine = new Machine(HEALTHY).config({ general_info: {} });
  const { stdout } = await runOnNode(machine);
  return { machine, stdout, inode: () => fs.statSync(machine.path(CACHE)).ino };
}

test("the cache is private, and is kept while it covers the run", async () => {
  const { machine, stdout, inode } = await warmMachine();
  const before = inode();
  expect(fs.statSync(machine.path(CACHE)).mode & 0o777).toBe(0o600);
  expect((await runOnNode(machine)).stdout).toBe(stdout);
  expect(inode()).toBe(before);
});

test.each([
  [
    "from another Node",
    (path) => fs.writeFileSync(path, fs.readFileSync(path, "latin1").replace(" v", " w"), "latin1"),
  ],
  ["that was cut short", (path) => fs.truncateSync(path, 2000)],
  ["with a page of zeros", (path) => fs.writeFileSync(path, fs.readFileSync(path).fill(0, 8192, 12_288))],
  [
    "with one wrong bit",
    (path) =>
      fs.writeFileSync(
        path,
        fs.readFileSync(path).map((byte, at) => (at === 50_000 ? byte ^ 1 : byte)),
      ),
  ],
  ["that others can write", (path) => fs.chmodSync(path, 0o666)],
])("a cache %s is replaced", async (_, damage) => {
  const { machine, stdout, inode } = await warmMachine();
  const before = inode();
  damage(machine.path(CACHE));
  expect((await runOnNode(machine)).stdout).toBe(stdout);
  expect(inode()).not.toBe(before);
});
