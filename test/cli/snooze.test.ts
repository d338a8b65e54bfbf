import fs from "node:fs";
import { expect, test } from "vitest";
import { changeSnoozes } from "../../src/probes/snoozes.ts";
import { endOutgrownSnoozes } from "../../src/report/snoozing.ts";
import { HEALTHY, Machine, NOW } from "../support/machine.ts";
import { show } from "../support/sections.ts";

const HOUR = 3_600_000;
const CONFIG = { alerts: {}, general_info: {} };
const ROOTS = "/var/lib/sysstatus-public/snoozes.json";
const memory = (left) => ({
  "/proc/meminfo": `MemTotal: 1000000 kB\nMemFree: 1 kB\nMemAvailable: ${left} kB\n`,
});
const [TIGHT, FULL] = [memory(150_000), memory(50_000)];
const SNOOZE = { id: "memory:system", severity: "warning", message: "memory", from: NOW, until: NOW + HOUR };

function sickMachine(config = CONFIG) {
  const machine = new Machine({ ...HEALTHY, ...TIGHT, "/run/reboot-required": "" }).config(config);
  machine.env.SYSSTATUS_NOW = new Date(NOW).toISOString();
  return machine;
}

async function snoozedMachine() {
  const machine = new Machine({ ...HEALTHY, ...TIGHT });
  await changeSnoozes(machine.host(), () => [SNOOZE]);
  return machine;
}

const severityOf = async (machine, settings) => (await show(machine.host(settings), CONFIG)).report.severity;

test("a snooze takes an alert out of a cached verdict and the exit status, until it is undone", async () => {
  const machine = sickMachine({ ...CONFIG, alerts: { reboot: false, cache_seconds: 600 } });
  expect((await machine.run(["--exit-status"])).code).toBe(1);
  expect((await machine.run(["snooze", "85% USED"])).stdout).toContain(
    "(memory:system)\n    Snoozed until Wed 22 Jul 18:00, unless it turns critical.\n",
  );
  const { stdout, code } = await machine.run(["--exit-status", "--json"]);
  expect({ code, ...JSON.parse(stdout) }).toMatchObject({
    code: 0,
    severity: "ok",
    alerts: [],
    snoozed: [{ id: "memory:system", severity: "warning", until: "2026-07-22T18:00:00Z" }],
  });
  expect((await machine.run(["snooze", "--list"])).stdout).toMatch(
    /^! memory is 85% used.*\n.*22 Jul 18:00\.\n$/,
  );
  expect((await machine.run(["unsnooze", "mem"])).code).toBe(0);
  expect((await machine.run(["--exit-status"])).code).toBe(1);
});

test("an ambiguous or unknown name lists the candidates and stores nothing", async () => {
  const machine = sickMachine();
  for (const [typed, complaint] of [
    ["is", '"is" matches 2 alerts'],
    ["nginx", 'no alert matches "nginx"'],
  ]) {
    const { code, stderr } = await machine.run(["snooze", typed]);
    expect(code).toBe(1);
    expect(stderr).toContain(complaint);
    expect(stderr).toMatch(/\(memory:system\)\n.*\(reboot:required\)\n/);
  }
  expect((await machine.run(["snooze", "--list"])).stdout).toBe("Nothing is snoozed.\n");
});

test.each([
  [["snooze"], 'ID is missing from "sysstatus snooze ID [DURATION]"'],
  [["snooze", ""], "ID is missing"],
  [["snooze", "memory", "3"], 'such as 12h, 3d or 2w, not "3"'],
  [["snooze", "memory", "2y"], "from 1s to 1y"],
  [["snooze", "--list", "memory"], '"memory" is one word too many for "sysstatus snooze --list"'],
])("%j is a mistake", async (args, complaint) => {
  expect(await sickMachine().run(args)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(complaint),
  });
});

test("a host whose only alert is snoozed says just that, and a layout without the alerts agrees", async () => {
  const machine = await snoozedMachine();
  const { text } = await show(machine.host(), CONFIG);
  expect(text).toMatch(/^General:\n(?: .*\n)+\n1 alert is snoozed\. See: sysstatus snooze --list\n$/);
  expect((await show(machine.host(), { general_info: {} })).report.severity).toBe("ok");
});

test("it holds only in its own time, and a wrong clock erases none", async () => {
  const machine = await snoozedMachine();
  const at = (time) => severityOf(machine, { now: () => time });
  await changeSnoozes(machine.host({ now: () => NOW + 1e5 * HOUR }), (snoozes) => snoozes);
  const times = [NOW - 24 * HOUR, NOW - 60_000, NOW + HOUR - 1, NOW + HOUR];
  expect(await Promise.all(times.map(at))).toEqual(["warning", "ok", "ok", "warning"]);
});

test("a warning that turns critical shows at once, and after a pass it stays when it eases", async () => {
  const machine = await snoozedMachine();
  const { report } = await show(machine.write(FULL).host(), CONFIG);
  expect(report).toMatchObject({ severity: "critical", snoozed: [] });
  expect(await severityOf(machine.write(TIGHT))).toBe("ok");
  await endOutgrownSnoozes(machine.host(), report);
  expect(await severityOf(machine)).toBe("warning");
});

test.each([
  [1, "ok"],
  [2, "warning"],
])("root's file of version %i gives another user the verdict %s", async (version, severity) => {
  const stored = { ...SNOOZE, from: "2026-07-15T18:00:00Z", until: "2026-07-15T19:00:00Z" };
  const file = JSON.stringify({ version, snoozes: [null, { id: 3 }, stored] });
  expect(await severityOf(new Machine({ ...HEALTHY, ...TIGHT, [ROOTS]: file }), { uid: 1234 })).toBe(
    severity,
  );
});

test("a damaged file hides nothing, and is started afresh", async () => {
  const machine = await snoozedMachine();
  const file = machine.exists(ROOTS) ? ROOTS : "/home/.local/state/sysstatus/snoozes.json";
  fs.truncateSync(machine.path(file), 30);
  expect(await severityOf(machine)).toBe("warning");
  await changeSnoozes(machine.host(), (snoozes) => [...snoozes, SNOOZE]);
  expect(await severityOf(machine)).toBe("ok");
});

test("why counts a snoozed alert, and explains it when it is named", async () => {
  const machine = await snoozedMachine();
  machine.config(CONFIG).env.SYSSTATUS_NOW = new Date(NOW).toISOString();
  expect((await machine.run(["why"])).stdout).toMatch(
    /^Nothing needs attention, but for what is snoozed\.\n1 alert is snoozed/,
  );
  expect((await machine.run(["why", "memory"])).stdout).toMatch(/^! memory is 85% used.*\(memory:system\)/);
});
