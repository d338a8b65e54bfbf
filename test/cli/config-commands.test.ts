import fs from "node:fs";
import { expect, test } from "vitest";
import { BANNER_FLAGS, COMMANDS } from "../../src/cli/flags.ts";
import { Machine } from "../support/machine.ts";

const EXAMPLE = fs.readFileSync("contrib/config.jsonc", "utf8");
const USER_CONFIG = "/home/.config/sysstatus/config.json";

test("--default-config writes the short config, which passes --check", async () => {
  const machine = new Machine();
  expect(await machine.run(["--default-config"])).toMatchObject({
    code: 0,
    stdout: `Wrote ${machine.path(USER_CONFIG)}\n`,
  });
  expect(machine.read(USER_CONFIG)).toBe(EXAMPLE);
  expect((await machine.run(["--check"])).code).toBe(0);
  expect((await machine.run(["--default-config", "-c", "-"])).stdout).toBe(EXAMPLE);
});

test("--default-config replaces a file that has content only with --force, and keeps a link a link", async () => {
  const machine = new Machine({ "/mine": "{}", "/empty": "" }).link("/link", "mine");
  expect(await machine.run(["--default-config", "-c", "link"])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("--force"),
  });
  expect(machine.read("/mine")).toBe("{}");
  await machine.run(["--default-config", "-c", "link", "--force"]);
  await machine.run(["--default-config", "-c", "empty"]);
  expect([machine.read("/mine"), machine.read("/empty")]).toEqual([EXAMPLE, EXAMPLE]);
});

test("--print-config fills in the defaults and the flags, and is highlighted on a terminal", async () => {
  const machine = new Machine().config({ storage: { maxRows: 3 }, timeout_ms: 5000 });
  const printed = JSON.parse((await machine.run(["--print-config", "--timeout", "7000"])).stdout);
  expect(printed).toMatchObject({ timeout_ms: 7000, storage: { max_rows: 3, mounts: null } });
  expect(printed.general_info ?? null).toBeNull();
  expect((await machine.run(["--print-config", "--colour", "always"])).stdout).toContain(
    '\x1b[36m"max_rows"\x1b[0m: \x1b[33m3\x1b[0m',
  );
});

test("--help-all names every flag and command within 80 columns, and -V the version", async () => {
  const machine = new Machine();
  const { stdout } = await machine.run(["--help-all"]);
  for (const { name } of [...BANNER_FLAGS, ...COMMANDS]) expect(stdout).toContain(name);
  expect(stdout).not.toMatch(/.{81}/);
  expect((await machine.run(["-V"])).stdout).toBe(
    `sysstatus ${JSON.parse(fs.readFileSync("package.json")).version}\n`,
  );
});
