import fs from "node:fs";
import { expect, test } from "vitest";
import { notify } from "../../src/notify/notify.ts";
import { HEALTHY, Machine, NOW } from "../support/machine.ts";
import { expectHarmless, HOSTILE, parseConfig, show, validConfig } from "../support/sections.ts";

const RECORD = "/state/sysstatus/notify.json";
const SEND = `cd "$SYSSTATUS_ROOT"; [ -e down ] && { echo no route >&2; exit 7; }
  { echo "$SYSSTATUS_HOST/$SYSSTATUS_SEVERITY/$SYSSTATUS_SUBJECT"; cat; echo ---; } >>inbox`;
const QUEUE = { run: 'cd "$SYSSTATUS_ROOT"; read code text <queue; echo "$text"; exit $code' };
const CONFIG = { layout: ["alerts", "general_info"], checks: { Queue: QUEUE }, notify: { run: SEND } };

class Server extends Machine {
  constructor(queue = "2 9 jobs") {
    super({ ...HEALTHY, "/queue": queue });
    this.env.XDG_STATE_HOME = this.path("/state");
  }

  inbox() {
    const text = this.exists("/inbox") ? this.read("/inbox") : "";
    this.write({ "/inbox": null });
    return text.split("---\n").slice(0, -1);
  }

  async sample(queue, config = {}, time = NOW) {
    this.write({ "/queue": queue });
    await notify(this.host({ now: () => time }), validConfig({ ...CONFIG, ...config }), time);
    return this.inbox();
  }

  /** The severity of each sample's message, or "-" for none. */
  async samples(codes, config = {}) {
    const told = [];
    for (const code of codes) {
      const messages = await this.sample(`${code} ${told.length} jobs`, config);
      told.push(messages.map((message) => message.split("/")[1]).join("+") || "-");
    }
    return told.join(" ");
  }
}

test("the first sample tells what stands, with its detail and next step", async () => {
  expect(await new Server().sample("2 9 jobs")).toEqual([
    `web-1/critical/web-1: critical: Queue: 9 jobs
New, critical: Queue: 9 jobs
  exit code 2
  Next: sysstatus why check:Queue
  Id: check:Queue

Open on web-1: 1 alert. See: sysstatus why
`,
  ]);
});

test.each([
  ["appearing, worsening and clearing are news, and a figure is none", "011220", "- warning - critical - ok"],
  ["easing is no news", "2110", "critical - - ok"],
  ["unknown has not cleared", "23320", "critical - - - ok"],
  ["a flapping alert clears once it stays away", "10101010000", "warning ok warning - - - - - - - ok"],
  ["a flapping severity is told twice", "2121212", "critical - critical - - - -"],
])("%s", async (_, codes, told) => {
  expect(await new Server().samples(codes)).toBe(told);
});

test.each([
  ["ignored", { alerts: { ignore: ["check:Queue"] } }],
  ["switched off", { checks: {} }],
])("an alert that is %s is neither news nor cleared", async (_, config) => {
  const server = new Server();
  expect(await server.samples("2", config)).toBe("-");
  expect(await server.samples("2")).toBe("critical");
  expect(await server.samples("22", config)).toBe("- -");
});

test("a snoozed alert has not cleared, and is news when it grows worse", async () => {
  const server = new Server().config(CONFIG);
  await server.samples("1");
  const env = { SYSSTATUS_NOW: new Date(NOW).toISOString() };
  expect((await server.run(["snooze", "check:Queue"], { env })).code).toBe(0);
  expect(await server.samples("112")).toBe("- - critical");
});

test("a source that cannot be read has not cleared", async () => {
  const server = new Server().write({ "/proc/meminfo": "MemTotal: 1000 kB\nMemAvailable: 1 kB\n" });
  expect(await server.samples("0")).toBe("critical");
  expect(await server.write({ "/proc/meminfo": null }).samples("0")).toBe("-");
  expect(await server.write(HEALTHY).samples("0")).toBe("ok");
});

test("a reboot repeats nothing, and nothing clears in the first minutes", async () => {
  const server = new Server();
  await server.samples("2");
  await server.settled();
  fs.rmSync(server.path("/cache"), { recursive: true });
  expect(await server.write({ "/proc/uptime": "45 0" }).samples("02")).toBe("- -");
  expect(await server.write(HEALTHY).samples("0")).toBe("ok");
});

test("a clock that jumps changes nothing", async () => {
  const server = new Server();
  expect(await server.sample("1 late", {}, NOW * 2)).toHaveLength(1);
  expect(await server.sample("1 late", {}, 1000)).toHaveLength(0);
  expect(await server.sample("0 fine")).toHaveLength(1);
});

test("what failed to go out is kept, becomes an alert, and goes out once", async () => {
  const server = new Server().write({ "/down": "" }).config(CONFIG);
  expect(await server.run(["sample"])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("no route"),
  });
  for (const code of "20") await expect(server.samples(code)).rejects.toThrow("no route");
  expect((await show(server.host(), CONFIG)).alerts).toEqual([
    "warning: notifications are not being delivered",
  ]);
  expect((await server.run(["doctor"])).stdout).toContain("failed 3 times to deliver 2 changes: no route");
  expect((await server.run(["why", "notify:delivery"])).stdout).toContain("The last try failed: no route");
  const [message] = await server.write({ "/down": null }).sample("0 fine");
  expect(message).toMatch(/New, critical: Queue.*not delivered then.*Cleared: Queue.*No reported alert/s);
  expect(await server.samples("0")).toBe("-");
  expect((await show(server.host(), CONFIG)).alerts).toEqual([]);
});

test("a command that hangs has failed", async () => {
  const config = { notify: { run: "sleep 600", timeout_seconds: 1 } };
  await expect(new Server().samples("2", config)).rejects.toThrow("did not finish in time");
});

test("what the command leaves in the background lives on", async () => {
  const server = new Server();
  await server.samples("2", { notify: '(sleep 0.3; echo >"$SYSSTATUS_ROOT/late") >/dev/null 2>&1 &' });
  await expect.poll(() => server.exists("/late"), { timeout: 20_000 }).toBe(true);
});

test("two samples at once send one message", async () => {
  const server = new Server();
  const config = validConfig({ ...CONFIG, notify: `sleep 0.2; ${SEND}` });
  await Promise.all([1, 2].map(() => notify(server.host(), config, NOW)));
  expect(server.inbox()).toHaveLength(1);
});

test("a sample that was overtaken clears nothing", async () => {
  const server = new Server();
  await server.samples("2");
  await notify(server.write({ "/queue": "0 fine" }).host(), validConfig(CONFIG), NOW - 1);
  expect(server.inbox()).toEqual([]);
});

test("a record that cannot be written moves to the cache, and back", async () => {
  const server = new Server();
  await server.samples("0");
  expect(await server.directories(`${RECORD}.new`).samples("22")).toBe("critical -");
  fs.rmdirSync(server.path(`${RECORD}.new`));
  expect(await server.samples("20")).toBe("- ok");
});

test("with nowhere to write the record, the alert still goes out once", async () => {
  const server = new Server();
  await server.samples("0");
  server.directories(`${RECORD}.new`, "/cache/sysstatus/notify.json.new");
  for (const code of "22") await expect(server.samples(code)).rejects.toThrow("cannot be stored");
  expect(server.inbox()).toHaveLength(1);
});

test("a damaged record starts afresh, and a later release's is left alone", async () => {
  const server = new Server().write({ [RECORD]: '{"version":1,"tracked":[null,{"id":3}],"undelivered":7}' });
  expect(await server.samples("2")).toBe("critical");
  await expect(server.write({ [RECORD]: '{"version":2}' }).samples("2")).rejects.toThrow("later release");
  expect(server.read(RECORD)).toBe('{"version":2}');
});

test("outside text is cleaned, and starts no line", async () => {
  const [message] = await new Server().sample("0", { checks: { [`${HOSTILE}\n~!id`]: { file: "/none" } } });
  expectHarmless(message);
  expect(message).not.toMatch(/^~/m);
});

test("root runs no command from a config that another user could change", async () => {
  const server = new Server();
  const host = server.host({ configSource: { path: "/c", flaw: "/c is writable by all" } });
  const config = validConfig({ ...CONFIG, checks: {} });
  server.write({ "/proc/loadavg": "90 90 90 1/2 3" });
  await expect(notify(host, config, NOW)).rejects.toThrow("refused for root");
  expect(server.inbox()).toEqual([]);
});

test("--test-notify sends a message, and uses up no news", async () => {
  const server = new Server().config(CONFIG);
  expect((await server.run(["sample", "--test-notify"])).code).toBe(0);
  expect(server.inbox()).toEqual([expect.stringContaining("web-1: a test of sysstatus")]);
  expect(server.exists(RECORD)).toBe(false);
  expect((await server.write({ "/down": "" }).run(["sample", "--test-notify"])).code).toBe(1);
});

test("the key needs a command, merges under conf.d and is printed", async () => {
  expect(parseConfig({ notify: {} }).problems).toHaveLength(1);
  const server = new Server()
    .config(CONFIG)
    .config({ notify: { timeout_seconds: "1m" } }, "/home/.config/sysstatus/conf.d/slow.jsonc");
  const { stdout } = await server.run(["--print-config"]);
  expect(validConfig(stdout).notify).toEqual({ run: SEND, timeout_seconds: 60 });
});
