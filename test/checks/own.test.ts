import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { HEALTHY, Machine, NOW } from "../support/machine.ts";
import { withMounts } from "../support/mounts.ts";
import { expectHarmless, parseConfig, show } from "../support/sections.ts";
import { explained } from "../support/why.ts";

const HOUR = 3_600_000;

/** A machine with files that are this many hours old. */
function withFiles(ages) {
  const machine = new Machine(HEALTHY);
  for (const [file, hours] of Object.entries(ages)) {
    const time = new Date(NOW - hours * HOUR);
    fs.utimesSync(machine.write({ [file]: "" }).path(file), time, time);
  }
  return machine;
}

async function judged(machine, check, settings = {}) {
  const { report, alerts } = await show(machine.host(settings), { layout: [], checks: { Mine: check } });
  const short = (text) => text.replaceAll(machine.root, "");
  const gaps = report.gaps.map(({ section, reason }) => `? ${section}: ${reason}`);
  return { lines: [...alerts, ...gaps].map(short), alert: report.alerts[0] };
}

describe("a file", () => {
  const AGES = {
    "/b/old.tar": 72,
    "/b/new.tar": 25,
    "/b/1/x.sql": 50,
    "/b/2/x.sql": 30,
    "/b/odd": -48,
    "/b/skew": -0.01,
  };
  const CASES = [
    ["/b/new.tar", []],
    ["/b/*.tar", []],
    ["/b/skew", []],
    ["/b/old.tar", ["critical: Mine: /b/old.tar is 3d old"]],
    ["/b/*/x.sql", ["critical: Mine: the newest /b/*/x.sql is 1d 6h old"]],
    ["/b/lost.tar", ["critical: Mine: /b/lost.tar is missing"]],
    ["/gone/*.tar", ["critical: Mine: nothing matches /gone/*.tar"]],
    ["/b/odd", ["warning: Mine: /b/odd is dated 2d in the future"]],
  ];

  describe.each(["ext4", "nfs4"])("on %s", (type) => {
    test.each(CASES)("%s", async (file, expected) => {
      const machine = withFiles(AGES);
      withMounts(machine, [
        ["/", "ext4"],
        [machine.path("/b"), type],
      ]);
      expect((await judged(machine, { file: machine.path(file), max_age: "26h" })).lines).toEqual(expected);
    });
  });

  test("without max_age it need only exist", async () => {
    const machine = withFiles(AGES);
    expect((await judged(machine, { file: machine.path("/b/old.tar") })).lines).toEqual([]);
    expect((await judged(machine, { file: machine.path("/b/x"), severity: "warning" })).lines).toEqual([
      "warning: Mine: /b/x is missing",
    ]);
  });

  test("its alert says since when, and why lists the newest matches", async () => {
    const machine = withFiles(AGES);
    const check = { file: machine.path("/b/*/x.sql"), max_age: "26h" };
    const { alert } = await judged(machine, check);
    expect(alert).toMatchObject({
      id: "check:Mine",
      section: "checks",
      detail: "the limit is 1d 2h",
      next: `ls -lt ${machine.path("/b")}`,
      since: NOW - 4 * HOUR,
    });
    expect((await explained(machine.host(), alert, { checks: { Mine: check } })).text.slice(1)).toEqual([
      "The newest of 2 files:",
      expect.stringMatching(/ {2}\S+\/b\/2\/x.sql$/),
      expect.stringMatching(/ {2}\S+\/b\/1\/x.sql$/),
    ]);
  });

  test.each([
    ["/b/new.tar", "sleep 600", /^\? Mine: (?:\/b is not responding|no answer in time)$/, 300],
    ["/b/*.tar", "sleep 600", /^\? Mine: .*(?:not responding|in time)$/, 300],
    ["/b/new.tar", "echo 'stat: x: Stale file handle' >&2; exit 1", /^\? Mine: .*stale file handle$/, 20_000],
    ["/b/*.tar", "echo 'ls: x: Permission denied' >&2; exit 2", /^\? Mine: .*permission denied$/, 20_000],
  ])("%s on a sick share is unknown, not missing: %s", async (file, script, expected, timeoutMs) => {
    const machine = withFiles(AGES).program("stat", script).program("ls", script);
    withMounts(machine, [
      ["/", "ext4"],
      [machine.path("/b"), "nfs4"],
    ]);
    const { lines } = await judged(machine, { file: machine.path(file) }, { timeoutMs });
    expect(lines).toEqual([expect.stringMatching(expected)]);
  });
});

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
    expect((await judged(new Machine(), { run })).lines).toEqual(expected);
  });

  test("that is late is unknown", async () => {
    const { lines } = await judged(new Machine(), { run: "echo OK; sleep 600" }, { timeoutMs: 200 });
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

test.each([{ run: "exit 2" }, { file: "/nothing" }])(
  "root refuses %j from a config that others can change",
  async (check) => {
    const configSource = { path: "/c.json", flaw: "/c.json is writable by everyone" };
    expect((await judged(new Machine(), check, { uid: 0, configSource })).lines).toEqual([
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
    expect((await machine.run()).stdout).toMatch(/✖ Queue: stuck +exit code 2\n.*General:/s);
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
