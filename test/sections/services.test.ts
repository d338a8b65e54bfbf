import net from "node:net";
import { describe, expect, test } from "vitest";
import { FAILED, listen, RUNNING, SYSTEM_BUS, startBus, startSystemd } from "../support/bus.ts";
import { Machine } from "../support/machine.ts";
import { expectHarmless, HOSTILE, sgr, show } from "../support/sections.ts";

async function services(units, config, systemd = {}) {
  const machine = new Machine();
  await startSystemd(machine, units, systemd);
  return show(machine.host(), { services: config });
}

test.each([false, true])(
  "running, failed, stopped and missing units (systemd before 230: %s)",
  async (old) => {
    const { lines, coloured, data, alerts } = await services(
      { "docker.service": { ...RUNNING, memory: 85_144_371 }, "backup.service": FAILED, "idle.service": {} },
      { docker: { memory_usage: { levels: [{ min: 80e6, colour: "Red" }] } }, backup: {}, idle: {}, ntp: {} },
      { old },
    );
    expect(lines).toEqual([
      "System services:",
      "    Service  Status            Memory",
      "    docker   active (running)  81.2 MiB",
      "    backup   failed (failed)   -",
      "    idle     inactive (dead)   -",
      "    ntp      not installed",
    ]);
    expect(coloured).toContain(sgr(31, "failed (failed)"));
    expect(coloured).toContain(sgr(31, "81.2 MiB"));
    expect(data[0]).toMatchObject({
      name: "docker",
      load_state: "loaded",
      active_state: "active",
      sub_state: "running",
      memory_bytes: 85_144_371,
    });
    expect(alerts).toEqual(["critical: backup has failed"]);
  },
);

test("memory that systemd does not account is unknown, not 16 EiB", async () => {
  const { lines, data } = await services({ "a.service": RUNNING }, { a: {} });
  expect([lines[2], data[0].memory_bytes]).toEqual(["    a        active (running)  -", null]);
});

test("optional hides a missing unit and a second name for the same one; display_name renames", async () => {
  const units = { "ssh.service": RUNNING, "sshd.service": { ...RUNNING, id: "ssh.service" } };
  const optional = { optional: true };
  const { lines } = await services(units, {
    ssh: { ...optional, display_name: "SSH" },
    sshd: optional,
    ntp: optional,
  });
  expect(lines.slice(2)).toEqual(["    SSH      active (running)  -"]);
  expect((await services({}, { ntp: optional })).text).toBe("");
});

test("a suffix is kept, and .service is added only where there is none", async () => {
  const units = {
    "backup.timer": { active: "active", sub: "waiting" },
    "home.mount": { active: "active", sub: "mounted", memory: 4096 },
    "php8.2-fpm.service": RUNNING,
  };
  const { data } = await services(units, { "backup.timer": {}, "home.mount": {}, "php8.2-fpm": {} });
  expect(data.map(({ unit, sub_state, memory_bytes }) => [unit, sub_state, memory_bytes])).toEqual([
    ["backup.timer", "waiting", null],
    ["home.mount", "mounted", 4096],
    ["php8.2-fpm.service", "running", null],
  ]);
});

test("a service whose socket listens or whose timer waits is waiting, not down", async () => {
  const units = {
    "a.service": { triggers: ["a.socket"] },
    "a.socket": { active: "active", sub: "listening" },
    "b.service": { triggers: ["b.timer"] },
    "b.timer": { active: "active", sub: "waiting" },
    "c.service": { triggers: ["c.timer"] },
    "c.timer": {},
    "d.service": { load: "masked" },
  };
  const { lines } = await services(units, { a: {}, b: {}, c: {}, d: {} });
  expect(lines.slice(2).map((line) => line.split(/ {2,}/)[2])).toEqual([
    "waiting (a.socket)",
    "waiting (b.timer)",
    "inactive (dead)",
    "inactive (dead), masked",
  ]);
});

test("a name that systemd rejects costs only its own row", async () => {
  const { data, coloured } = await services({ "a.service": RUNNING }, { [HOSTILE]: {}, "nul\0": {}, a: {} });
  expect(data).toMatchObject([
    { reason: "not a valid unit name" },
    { active_state: null },
    { active_state: "active" },
  ]);
  expectHarmless(coloured);
});

test("user units come from the user's own manager, whose absence costs only them", async () => {
  const machine = new Machine();
  await startSystemd(machine, { "a.service": RUNNING });
  const ask = () => show(machine.host({ uid: 1234 }), { services: { a: {}, sync: { user: true } } }, 200);
  expect((await ask()).lines.slice(2)).toEqual([
    expect.stringContaining("active (running)"),
    expect.stringContaining("unknown: there is no user bus"),
  ]);
  await startSystemd(machine, { "sync.service": FAILED }, { socket: "/run/user/1234/bus" });
  expect((await ask()).data[1]).toMatchObject({ active_state: "failed", user: true });
});

test("500 units stay within the bus's limit of pending calls, and make a short table", async () => {
  const names = Array.from({ length: 500 }, (_, index) => `u${index}`);
  const units = Object.fromEntries(names.map((name) => [`${name}.service`, { ...RUNNING, memory: 1 }]));
  const { data, lines } = await services(
    { ...units, "u400.service": FAILED },
    Object.fromEntries(names.map((name) => [name, {}])),
  );
  expect(data.filter(({ memory_bytes }) => memory_bytes === 1)).toHaveLength(499);
  expect([lines.length, lines[2], lines.at(-1)]).toEqual([
    23,
    expect.stringContaining("u400"),
    "    … and 480 more",
  ]);
});

describe("only this section is lost, and says why, when", () => {
  const server = (onConnection) => (machine) => listen(machine, SYSTEM_BUS, net.createServer(onConnection));
  const nonsense = `l\x02\0\x01\0\0\0\0\x01\0\0\0\x08\0\0\0${"\x7f".repeat(8)}`;
  const garbage = (socket) =>
    socket.on("data", (data) => {
      if (data.includes("AUTH")) socket.write("OK 1\r\n");
      if (data.includes("BEGIN")) socket.write(nonsense);
    });
  test.each([
    ["there is no bus", () => {}, "unavailable", "there is no system bus"],
    ["the bus accepts and stays silent", server(() => {}), "timeout", "no answer over the system bus"],
    [
      "the daemon is stopped",
      async (machine) => (await startBus(machine)).kill("SIGSTOP"),
      "timeout",
      "no answer over",
    ],
    ["the bus hangs up", server((socket) => socket.destroy()), "unavailable", "closed"],
    ["the bus talks nonsense", server(garbage), "unavailable", "not D-Bus"],
    ["systemd is not on the bus", startBus, "unavailable", "systemd is not running"],
  ])("%s", async (_, prepare, status, reason) => {
    const machine = new Machine();
    await prepare(machine);
    const timeoutMs = status === "timeout" ? 300 : 20_000;
    const { report, text } = await show(
      machine.host({ timeoutMs }),
      { general_info: {}, services: { a: {} } },
      200,
    );
    expect(report.results.map((result) => result.status)).toEqual(["ok", status]);
    expect(text).toContain(reason);
  });
});

test("a crash loop, which never reaches failed, is red and an alert", async () => {
  const { coloured, alerts } = await services(
    { "a.service": { active: "activating", sub: "auto-restart" } },
    { a: {} },
  );
  expect(coloured).toContain(sgr(31, "activating (auto-restart)"));
  expect(alerts).toEqual(["warning: a has stopped and is being restarted"]);
});
