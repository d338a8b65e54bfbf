import { describe, expect, test } from "vitest";
import { FAILED, listen, RUNNING, SYSTEM_BUS, startSystemd } from "../support/bus.ts";
import { HEALTHY, Machine } from "../support/machine.ts";
import { expectHarmless, HOSTILE, sgr, show } from "../support/sections.ts";

const LOW_MEMORY = { "/proc/meminfo": "MemTotal: 1000000 kB\nMemFree: 1 kB\nMemAvailable: 50000 kB\n" };
const BUSY = { "/proc/loadavg": "5.00 4.50 4.10 1/200 4242\n" };
const WATCHING = { alerts: {}, general_info: {} };
const attention = (text) => text.split("\n\n").at(-1).trimEnd().split("\n");

test("a healthy host says nothing", async () => {
  const { text, report } = await show(new Machine(HEALTHY).host(), WATCHING);
  expect(text).toMatch(/^General:/);
  expect(report).toMatchObject({ severity: "ok", alerts: [], gaps: [] });
});

test("trouble comes last, worst first, in sentences", async () => {
  const machine = new Machine({ ...HEALTHY, ...BUSY, ...LOW_MEMORY, "/run/reboot-required": "" });
  await startSystemd(machine, { "backup.service": FAILED, "data.mount": FAILED, "ssh.service": RUNNING });
  const { text, coloured } = await show(machine.host(), WATCHING);
  expect(attention(text)).toEqual([
    "Needs attention:",
    "    ✖ backup has failed",
    "    ✖ data.mount has failed",
    "    ✖ memory is 95% used, 48.8 MiB left  927.7 MiB of 976.6 MiB",
    "    ! load is 5.00 on 4 cores            4.10 over 15 minutes",
    "    ! a reboot is required",
  ]);
  expect(coloured).toContain(sgr(31, "✖ backup has failed"));
});

test("a failed unit that is also configured is one alert, under its configured name", async () => {
  const machine = new Machine(HEALTHY);
  await startSystemd(machine, { "backup.service": FAILED });
  const { alerts } = await show(machine.host(), {
    alerts: {},
    services: { backup: { display_name: "Nightly" } },
  });
  expect(alerts).toEqual(["critical: Nightly has failed"]);
});

test("a level's severity beats its colour, and CPU frequency never alerts", async () => {
  const general_info = {
    load_avg: { levels: [{ min: 1, colour: "Red", severity: "ok" }] },
    memory: { levels: [{ min: 0.1, colour: "Blue", severity: "warning" }] },
    cpu_frequency: { default_colour: "Red", default_severity: "critical" },
  };
  const { alerts } = await show(new Machine({ ...HEALTHY, ...BUSY }).host(), { alerts: {}, general_info });
  expect(alerts).toEqual(["warning: memory is 23% used, 9.5 GiB left"]);
});

test("ignore and the switches drop alerts from the verdict too", async () => {
  const machine = new Machine({ ...HEALTHY, "/run/reboot-required": "" });
  await startSystemd(machine, { "fwupd-refresh.service": FAILED });
  const alertsWith = async (alerts) => (await show(machine.host(), { ...WATCHING, alerts })).report;
  expect(await alertsWith({ ignore: ["fwupd* has failed"] })).toMatchObject({ severity: "warning" });
  expect(await alertsWith({ failed_units: false, reboot: false })).toMatchObject({ severity: "ok" });
});

test("many alike are counted and hide no other kind, and outside text in one is cleaned", async () => {
  const machine = new Machine({
    ...HEALTHY,
    "/run/reboot-required": "",
    "/run/reboot-required.pkgs": HOSTILE,
  });
  expectHarmless((await show(machine.host(), WATCHING)).coloured);
  await startSystemd(
    machine,
    Object.fromEntries(Array.from({ length: 500 }, (_, n) => [`u${n}.service`, FAILED])),
  );
  const { text, alerts } = await show(machine.host(), WATCHING);
  expect(attention(text).slice(-3)).toEqual([
    "    ✖ u8 has failed",
    "    ! a reboot is required for a?[2Jb?]0;t?c, d?e?f",
    "    … and 491 more",
  ]);
  expect(alerts).toHaveLength(501);
});

describe("what is watched", () => {
  const sick = () => new Machine({ ...HEALTHY, ...LOW_MEMORY });
  const MEMORY = "    ✖ memory is 95% used, 48.8 MiB left  927.7 MiB of 976.6 MiB\n";

  test("the default banner has the section, and a Rust config does not", async () => {
    expect((await sick().run()).stdout).toMatch(/\nNeeds attention \(sysstatus why\):\n {4}✖ memory/);
    expect((await sick().config({ general_info: {} }).run()).stdout).toMatch(/^General:/);
  });

  test.each([
    ["--only alerts", { general_info: {} }, ["--only", "alerts"]],
    ["a section that is set but not laid out", { layout: ["alerts"], general_info: {} }, []],
  ])("%s collects the rest and prints only the alerts", async (_, config, flags) => {
    expect((await sick().config(config).run(flags)).stdout).toBe(`Needs attention:\n${MEMORY}`);
  });

  test("alone in a config, it watches the default sections, and says what it could not check", async () => {
    expect((await sick().config({ alerts: {} }).run()).stdout).toBe(
      `Needs attention:\n${MEMORY}    ? storage could not be checked: cannot read /proc/self/mountinfo\n`,
    );
  });

  test("a section that is off or disabled is not watched", async () => {
    expect((await sick().config({ alerts: {}, temperature: {} }).run()).stdout).toBe("");
    expect((await sick().config(WATCHING).run(["--disable", "general_info"])).stdout).toBe("");
  });

  test("templates can ask for the verdict", async () => {
    const line = "{alerts.verdict} {alerts.critical}/{alerts.count}: {alerts.message}";
    const { stdout } = await sick().config({ general_info: {} }).run(["-m", line]);
    expect(stdout).toBe("critical 1/1: memory is 95% used, 48.8 MiB left\n");
  });
});

describe("--exit-status", () => {
  test.each([
    [0, "ok", {}],
    [1, "warning", BUSY],
    [2, "critical", { ...BUSY, ...LOW_MEMORY }],
  ])("is %i where the JSON says %s", async (code, severity, files) => {
    const machine = new Machine({ ...HEALTHY, ...files }).config(WATCHING);
    const json = await machine.run(["--exit-status", "--json"]);
    expect([json.code, JSON.parse(json.stdout).severity]).toEqual([code, severity]);
    expect((await machine.run(["--exit-status", "--only", "alerts"])).code).toBe(code);
    expect((await machine.run()).code).toBe(0);
    expect((await machine.run(["--exit-status", "--motd"])).code).toBe(0);
  });

  test("is 3 when systemd does not answer, unless trouble was found", async () => {
    const machine = new Machine(HEALTHY).config(WATCHING);
    await listen(machine, SYSTEM_BUS);
    const ask = (...flags) =>
      machine.run(["--exit-status", "--timeout", "1500", ...flags], { ownTimeout: true });
    const [text, json] = await Promise.all([ask("--only", "alerts"), ask("--json")]);
    expect(text).toMatchObject({
      code: 3,
      stdout: expect.stringContaining("? services could not be checked: no answer"),
    });
    expect(JSON.parse(json.stdout).unchecked).toEqual([
      { section: "services", reason: "no answer over the system bus" },
    ]);
    machine.write(BUSY);
    expect((await ask()).code).toBe(1);
  });

  test("a missing bus is a gap only where systemd has booted", async () => {
    const machine = new Machine(HEALTHY).config(WATCHING);
    expect((await machine.run(["--exit-status"])).code).toBe(0);
    expect((await machine.directories("/run/systemd/system").run(["--exit-status"])).code).toBe(3);
  });

  test("is 3, never 2, for a bad flag or config", async () => {
    expect((await new Machine(HEALTHY).run(["--exit-status", "--nonsense"])).code).toBe(3);
    expect((await new Machine(HEALTHY).config("{").run(["--exit-status"])).code).toBe(3);
  });
});

describe("with other features", () => {
  const DEGRADED = { ...HEALTHY, "/proc/mdstat": "md0 : active raid1 sda[0]\n      9 blocks [2/1] [U_]\n" };
  const verdictOf = async (machine, ...flags) => (await machine.json(flags)).severity;

  test("a preset, and a config that is printed, watch what they watched before", async () => {
    for (const [config, severity] of [
      [{ preset: "compact" }, "critical"],
      [{ alerts: {}, raid: null }, "ok"],
    ]) {
      const machine = new Machine(DEGRADED).config(config);
      expect(await verdictOf(machine)).toBe(severity);
      expect(await verdictOf(machine.config((await machine.run(["--print-config"])).stdout))).toBe(severity);
    }
  });

  test("a watched section's format may ask for the verdict", async () => {
    const { text } = await show(new Machine(DEGRADED).host(), {
      alerts: {},
      raid: { format: "{name}: {alerts.count}" },
    });
    expect(text).toMatch(/RAID:\n {4}md0: 1\n.*✖ array md0 is degraded/s);
  });

  test("a cached verdict is not shared with a run that watches less", async () => {
    const machine = new Machine(DEGRADED).config({
      alerts: { cache_seconds: 600 },
      raid: {},
      general_info: {},
    });
    expect([await verdictOf(machine, "--disable", "raid"), await verdictOf(machine)]).toEqual([
      "ok",
      "critical",
    ]);
  });
});
