import { describe, expect, test } from "vitest";
import { HEALTHY, Machine } from "../../../support/machine.ts";
import { runOwnCheck } from "../../../support/own-checks.ts";
import { parseConfig } from "../../../support/sections.ts";

test.each([{ run: "exit 2" }, { file: "/nothing" }])(
  "root refuses %j from a config that others can change",
  async (check) => {
    const configSource = { path: "/c.json", flaw: "/c.json is writable by everyone" };
    expect((await runOwnCheck(new Machine(), check, { uid: 0, configSource })).lines).toEqual([
      "? Mine: refused for root: /c.json is writable by everyone",
    ]);
  },
);

test.each([
  [{}, "needs a file or a command"],
  [{ file: "/a", run: "b" }, "not both"],
  [{ run: "b", max_age: "1h" }, 'write "cache_seconds"'],
  [{ run: "b", severity: "warning" }, "exits 1 for a warning"],
  [{ file: "/a", max_age: "soon" }, "duration"],
])("%j is a mistake", (check, message) => {
  expect(parseConfig({ checks: { Mine: check } }).problems).toMatchObject([
    { level: "error", message: expect.stringContaining(message) },
  ]);
});

test("a list of checks is told what to write", () => {
  expect(parseConfig({ checks: [{ run: "true" }] }).problems).toMatchObject([
    { message: expect.stringContaining('{"Queue": {"run": "COMMAND"}}') },
  ]);
});

describe("the whole program", () => {
  const checks = { Queue: { run: "echo stuck; exit 2" }, Off: null };

  test("checks alone keep the default banner, and survive --print-config", async () => {
    const machine = new Machine(HEALTHY).config({
      checks: { ...checks, File: { file: "/", max_age: "9000d" } },
    });
    expect((await machine.run()).stdout).toMatch(/General:.*✖ Queue: stuck +exit code 2\n/s);
    const printed = (await machine.run(["--print-config"])).stdout;
    expect(Object.keys(JSON.parse(printed).checks)).toEqual(["Queue", "File"]);
    expect(await machine.config(printed).run(["--print-config"])).toMatchObject({
      stdout: printed,
      stderr: "",
    });
  });

  test.each([{ general_info: {} }, { alerts: null }])("they count where %j shows no alerts", async (rest) => {
    const machine = new Machine(HEALTHY).config({ ...rest, checks });
    expect((await machine.run(["--exit-status"])).code).toBe(2);
    expect((await machine.run(["--exit-status", "--only", "general_info"])).code).toBe(0);
    const { code, stdout, stderr } = await machine.run(["--check"]);
    expect([code, stdout + stderr]).toEqual([0, expect.stringContaining('"checks"')]);
  });

  test("a login reads a cached check, which sample renews", async () => {
    const machine = new Machine({ ...HEALTHY, "/code": "1" });
    const run = `echo ran >>${machine.path("/runs")}; echo state; exit $(cat ${machine.path("/code")})`;
    machine.config({ layout: ["alerts"], checks: { Slow: { run, cache_seconds: "10m" } } });
    const login = async () => (await machine.run(["--motd", "--pipe"])).stdout;
    await machine.run(["sample"]);
    machine.write({ "/code": "3" });
    expect(await login()).toContain("! Slow: state");
    expect(machine.read("/runs")).toBe("ran\n");
    await machine.run(["sample"]);
    expect(await login()).toContain("? Slow could not be checked: state");
  });
});
