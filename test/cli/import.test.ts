import fs from "node:fs";
import { expect, test } from "vitest";
import { HEALTHY, Machine } from "../support/machine.ts";
import { HOSTILE } from "../support/sections.ts";

test("the manual's example gives the manual's result, which passes --check", async () => {
  const page = fs.readFileSync("docs/other-tools.md", "utf8");
  const [given, result] = ["kdl", "jsonc"].map((kind) => page.split(`\`\`\`${kind}\n`)[1].split("```")[0]);
  const machine = new Machine({ ...HEALTHY, "/old": given });
  const { stdout, stderr, code } = await machine.run(["import", "old"]);
  expect([stdout, stderr, code]).toEqual([
    result,
    "sysstatus: old:7: memory: swap stands below the memory, not beside it\n",
    0,
  ]);
  expect((await machine.config(stdout).run(["--check"])).code).toBe(0);
});

test("nothing is run, and no text escapes from a comment or reaches the terminal", async () => {
  const machine = new Machine(HEALTHY);
  const input = `[banner]\ncommand = "echo > ${machine.path("/ran")}"\n${JSON.stringify(`${HOSTILE}\n"x`)} = 1`;
  const { stdout, stderr } = await machine.run(["import", "-"], { input });
  expect(stdout + stderr).not.toMatch(/[^\n -~]/);
  expect(stderr).toContain("no equivalent");
  expect((await machine.config(stdout).run(["--check"])).code).toBe(0);
  expect(machine.exists("/ran")).toBe(false);
});

test("a file that cannot be read or parsed prints no config", async () => {
  const machine = new Machine({ "/bad": "[uptime]\nprefix =" });
  expect(await machine.run(["import", "bad"])).toMatchObject({
    code: 2,
    stdout: "",
    stderr: expect.stringContaining("bad:2: not valid TOML"),
  });
  expect(await machine.run(["import", "gone"])).toMatchObject({
    code: 2,
    stdout: "",
    stderr: expect.stringContaining("cannot read gone"),
  });
});

test("a login does not read the parsers, and their licences are shipped", () => {
  expect(fs.readFileSync("dist/main.cjs", "utf8")).not.toMatch(/InvalidKdlError|Invalid TOML/);
  expect(fs.readFileSync("dist/THIRD-PARTY-LICENSES.txt", "utf8")).toMatch(/@bgotink\/kdl .*smol-toml /s);
});
