import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { HEALTHY, isAlive, Machine } from "../support/machine.ts";
import { expectHarmless, HOSTILE, sgr } from "../support/sections.ts";

const PLUGINS = "/home/.config/sysstatus/plugins";
const HOST_ONLY = { general_info: { title: "", rows: ["host"] } };

function withPlugins(plugins, config = HOST_ONLY) {
  const files = Object.entries(plugins).map(([name, body]) => [
    `${PLUGINS}/${name}.mjs`,
    body.includes("export")
      ? body
      : `import fs from "node:fs";\nexport default async (plugin) => { ${body} };`,
  ]);
  return new Machine({ ...HEALTHY, ...Object.fromEntries(files) }).config(config);
}

const QUEUE = `
  const { size = 3 } = plugin.settings;
  console.log("chatter");
  plugin.fields({ size: () => size, oldest: { owner: { help: "Who waits longest", read: async (of) => of ?? "pi" } }, none: () => null });
  plugin.section({ title: "Queue", collect: () => ({ rows: [["Jobs", { text: size, colour: "Red" }]], data: { size } }) });
  plugin.section({ name: "workers", title: "Workers", collect: () => ({ table: { headers: ["Name", "Load"], rows: [["a", 1]] } }) });
  plugin.alerts(() => (size > 5 ? [{ severity: "critical", message: size + " jobs are waiting" }] : []));`;

test("a plugin's sections follow the others, with its settings, and its alerts join the verdict", async () => {
  const machine = withPlugins(
    { queue: QUEUE },
    { alerts: {}, ...HOST_ONLY, plugins: { queue: { size: 7 } } },
  );
  expect(await machine.run(["--exit-status"])).toEqual({
    code: 2,
    stderr: "",
    stdout:
      "Host...: web-1\n\nQueue:\n    Jobs...: 7\n\nWorkers:\n    Name  Load\n    a     1\n\nNeeds attention:\n    ✖ 7 jobs are waiting\n",
  });
  expect((await machine.run(["--motd"])).stdout).toContain(sgr(31, "7"));
  const { alerts, sections } = await machine.json();
  expect(alerts).toMatchObject([{ section: "queue", severity: "critical", message: "7 jobs are waiting" }]);
  expect(sections.at(-1)).toMatchObject({
    name: "queue",
    status: "ok",
    data: [{ name: "queue", data: { size: 7 } }, {}],
  });
});

test("a layout places it, twice if need be, and --print-config means the same", async () => {
  const layout = [
    { section: "queue", show: ["queue"], size: 1, title: "Mail" },
    { section: "queue", format: "{queue.size} left" },
  ];
  const machine = withPlugins({ queue: QUEUE }, { layout, plugins: { queue: { size: 2 } } });
  const { stdout } = await machine.run();
  expect(stdout).toBe("Mail:\n    Jobs...: 1\n\n2 left\n");
  machine.config((await machine.run(["--print-config"])).stdout);
  expect(await machine.run()).toEqual({ code: 0, stdout, stderr: "" });
});

test("fields nest, take an argument, are listed, and are checked", async () => {
  const machine = withPlugins({ queue: QUEUE });
  const lines = [
    "{queue.size>3} $<queue.oldest.owner> {queue.oldest.owner@al} $<queue.oldest.owner(bo)>",
    "{queue.none}",
    "{queue.sise}",
  ];
  expect((await machine.run(lines.flatMap((line) => ["-m", line]))).stdout).toBe(
    "  3 pi al bo\n{queue.sise}\n",
  );
  expect((await machine.run(["--check", "-m", "{queue.sise}"])).stderr).toContain(
    'did you mean "queue.size"?',
  );
  expect(await machine.json(["--list-fields"])).toContainEqual({
    name: "queue.oldest.owner",
    meaning: "Who waits longest",
    value: "pi",
  });
});

test("only what is named is run, and a plugin that is off is not even loaded", async () => {
  const spy = `const note = (what) => fs.appendFileSync(process.env.HOME + "/log", what); note("loaded ");
    plugin.fields({ a: () => note("a "), b: () => note("b ") }); plugin.section({ collect: () => note("section ") });`;
  const machine = withPlugins({ spy }, { layout: ["x{spy.a}{spy.a}"] });
  await machine.run();
  await machine.config({ layout: ["general_info"] }).run();
  expect(await machine.config({ layout: ["spy", "{spy.b}"], plugins: { spy: null } }).run()).toMatchObject({
    stdout: "",
    stderr: "",
  });
  expect(machine.read("/home/log")).toBe("loaded a ");
});

test("cache_seconds covers its sections and fields", async () => {
  const clock =
    "plugin.fields({ now: () => String(Math.random()) }); plugin.section({ collect: () => ({ lines: [Math.random()] }) });";
  const machine = withPlugins(
    { clock },
    { layout: ["clock", "{clock.now}"], plugins: { clock: { cache_seconds: 600 } } },
  );
  const { stdout } = await machine.run();
  expect(stdout).toMatch(/^clock:\n {4}0\.\d+\n\n0\.\d+\n$/);
  expect((await machine.run()).stdout).toBe(stdout);
});

test("its text cannot control the terminal", async () => {
  const text = JSON.stringify(HOSTILE);
  const body = `plugin.section({ title: ${text}, collect: () => ({ rows: [[${text}, { text: ${text}, colour: "1m\\x1b[2J" }]], lines: [${text}] }) });
    plugin.alerts(() => [{ severity: "warning", message: ${text} }]); process.stdout.write(${text}); process.stderr.write(${text});`;
  const { stdout, stderr } = await withPlugins({ rude: body }, { alerts: {}, ...HOST_ONLY }).run(["--motd"]);
  expectHarmless(stdout + stderr);
  expect(stdout.match(/a\?\[2Jb/g)).toHaveLength(5);
});

describe("a faulty plugin costs only its own lines", () => {
  const GOOD = 'plugin.section({ title: "", collect: () => ({ lines: ["fine"] }) })';
  const inCollect = (code) => `plugin.section({ title: "", collect: async () => { ${code} } })`;

  test.each([
    ['throw new Error("no luck")', "no luck"],
    ["export default 7", "is not a function"],
    ["export {", "unavailable: "],
    ["process.exit(3)", "the plugin exited with code 3"],
    ['setTimeout(() => { throw new Error("later") }); await new Promise(() => {})', "later"],
    [inCollect('throw "a string"'), "a string"],
    [inCollect('return { rows: "x" }'), "rows must be a list"],
    [inCollect("const data = {}; data.self = data; return { data }"), "structure"],
    ['plugin.alerts(() => [{ severity: "dire" }])', "an alert must have a message"],
    ['for (;;) fs.writeSync(1, "x".repeat(999))', "unavailable: "],
  ])("%s", async (bad, reason) => {
    const { stdout, code } = await withPlugins({ bad, good: GOOD }).run(["--width", "300"]);
    expect(stdout.split("\n")).toEqual(["Host...: web-1", expect.stringContaining(reason), "fine", ""]);
    expect(code).toBe(0);
  });

  test.each([
    ["hangs", "await new Promise(() => {})"],
    ["spins", "for (;;);"],
  ])("one that %s is killed at the deadline, with its children", async (_, code) => {
    const bad = `fs.writeFileSync(process.env.HOME + "/pid", String(process.pid));
      plugin.run("sh", ["-c", "echo $$ >" + process.env.HOME + "/child; exec sleep 600"]).catch(() => {});
      while (!fs.existsSync(process.env.HOME + "/child")) await new Promise((done) => setTimeout(done, 5));
      ${code}`;
    const machine = withPlugins({ bad, good: GOOD }, { layout: ["bad", "good", "x {bad.field}"] });
    const { stdout } = await machine.run(["--timeout", "4000"]);
    expect(stdout).toBe("bad: timed out: the plugin did not finish in time\nfine\nx unknown\n");
    await expect
      .poll(() => ["/home/pid", "/home/child"].some((file) => isAlive(machine.read(file))))
      .toBe(false);
  });
});

test("a plugin with a section's name is passed over", async () => {
  const machine = withPlugins({ general_info: "throw 1" });
  expect((await machine.run()).stdout).toBe("Host...: web-1\n");
  fs.mkdirSync(machine.path(`${PLUGINS}/empty`));
  const { stdout } = await machine.run(["plugin", "list"]);
  expect(stdout).toContain("since a section has it");
  expect(stdout).toContain("has no plugin.json");
});

test("one refresh fetches all of a cached plugin's fields, and an edit drops them", async () => {
  const fields = (b) => `plugin.fields({ a: () => 1, b: () => ${b}, c: () => { throw new Error("no"); } });`;
  const config = { layout: ["{p.a} {p.b} {p.c}"], plugins: { p: { cache_seconds: 600 } } };
  const machine = withPlugins({ p: fields(2) }, config);
  await machine.run(["--motd"]);
  await machine.settled();
  expect((await machine.run(["--motd", "--pipe"])).stdout).toBe("1 2 unknown\n");
  machine.write({ [`${PLUGINS}/p.mjs`]: `export default (plugin) => { ${fields(3)} }` });
  expect((await machine.run()).stdout).toBe("1 3 unknown\n");
});

test("a slip is reported with its place, and leaves the verdict open", async () => {
  const machine = withPlugins({
    p: 'Buffer.from("/");\nplugin.section({ collect: () => plugin.nothing.here })',
  });
  const { code, stdout } = await machine.run(["--exit-status", "--width", "300"]);
  expect([code, stdout]).toEqual([3, expect.stringContaining("(p.mjs:3)")]);
});

test.each([
  'console.log("x".repeat(2e6))',
  'for (let n = 0; n < 2000; n++) console.log("x".repeat(999))',
  'console.error("x".repeat(2e6))',
  'process.stdout.write("x".repeat(2e6))',
])("a plugin that logs 2 MB still answers: %s", async (logging) => {
  const section = `plugin.section({ title: "Loud", collect() { ${logging}; return { rows: [["Jobs", 1]] }; } })`;
  expect((await withPlugins({ loud: section }).run()).stdout).toContain("Jobs...: 1");
});

test("an answer of 2 MB is refused", async () => {
  const section = 'plugin.section({ title: "Big", collect: () => ({ rows: [], data: "x".repeat(2e6) }) })';
  expect((await withPlugins({ big: section }).run()).stdout).toContain("printed too much");
});
