import { describe, expect, test } from "vitest";
import { HEALTHY, Machine } from "../../../support/machine.ts";
import { runOwnCheck } from "../../../support/own-checks.ts";
import { expectHarmless, show } from "../../../support/sections.ts";
import { explained } from "../../../support/why.ts";

describe("a command", () => {
  test.each([
    ["echo 'OK | a=1'", []],
    ["echo 'WARNING - 5 jobs | jobs=5;3;9'; echo more; exit 1", ["warning: Mine: WARNING - 5 jobs"]],
    ["printf '\\033[31mdown\\033[0m\\r\\n'; exit 2", ["critical: Mine: down"]],
    ["echo 'no route' >&2; exit 2", ["critical: Mine: no route"]],
    ["false", ["warning: Mine: the command exited with code 1"]],
    ["echo 'UNKNOWN - no data|a=1'; exit 3", ["? Mine: UNKNOWN - no data"]],
    ["echo OK; exit 4", ["? Mine: OK (exit code 4)"]],
    ["check_nothing", [expect.stringMatching(/^\? Mine: .*check_nothing: .*not found \(exit code 127\)$/)]],
    ["kill -9 $$", ["? Mine: the command was killed"]],
    ["yes OK", ["? Mine: OK (killed)"]],
  ])("%s", async (run, expected) => {
    expect((await runOwnCheck(new Machine(), { run })).lines).toEqual(expected);
  });

  test("that is late is unknown", async () => {
    const { lines } = await runOwnCheck(new Machine(), { run: "echo OK; sleep 600" }, { timeoutMs: 200 });
    expect(lines).toEqual([expect.stringMatching(/^\? Mine: .*in time$/)]);
  });

  test("is shown by why alone, with its later lines, and cannot control the terminal", async () => {
    const machine = new Machine(HEALTHY);
    const run = "printf 'a\\033]0;t\\007\\233b|x=1\\nsecond\\nthird|y=2\\nz=3'; exit 2 # secret";
    const config = { layout: ["alerts"], checks: { Mine: { run } } };
    const { coloured, report } = await show(machine.host(), config);
    expectHarmless(coloured);
    expect(coloured).not.toMatch(/second|secret/);
    expect(await explained(machine.host(), report.alerts[0], config)).toMatchObject({
      text: ["This command ended with exit code 2:", run, "It also printed:", "second", "third"],
      next: run,
    });
  });
});
