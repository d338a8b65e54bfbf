import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { parseArguments } from "../../src/cli/arguments.ts";
import { withFlags } from "../../src/cli/settings.ts";
import { decodeText } from "../../src/config/decode.ts";
import { effectiveConfig } from "../../src/config/effective.ts";
import { parseSince } from "../../src/config/times.ts";
import { parseColour } from "../../src/render/colour.ts";
import { levelSeverity } from "../../src/render/levels.ts";
import { SECTIONS } from "../../src/sections/index.ts";
import { Machine } from "../support/machine.ts";
import { parseConfig, show, validConfig } from "../support/sections.ts";

const levels = (...mins) => ({ levels: mins.map((min) => ({ min, colour: "Red" })) });
const at = (path, value) => path.split(".").reduceRight((inner, key) => ({ [key]: inner }), value);
const tableAt = (path, table) =>
  path
    .split(".")
    .reduce((outer, key) => outer[key] ?? outer.entries[key], validConfig(at(path, table)).sections);
const messages = (config) => parseConfig(config).problems.map(({ level, message }) => `${level}: ${message}`);

const DISK = "storage.usage_colouring";
const UNIT = "services.web.memory_usage";

test.each([
  [DISK, [80, 90], [0.8, 0.9]],
  [DISK, ["0.5%", "99.9 %"], [0.005, 0.999]],
  [DISK, [0, "70%", "90"], [0, 0.7, 0.9]],
  [DISK, [0.8, 1], [0.8, 1]],
  ["storage.mounts./data.usage_colouring", [80], [0.8]],
  ["general_info.swap", [50], [0.5]],
  ["general_info.load_avg", ["150%", 4], [1.5, 4]],
  ["general_info.cpu_frequency", [800, "3.5 GHz"], [800, 3500]],
  [UNIT, ["500MB", "500M", "1.5 GiB"], [500e6, 500 * 2 ** 20, 1.5 * 2 ** 30]],
  ["certificates", ["36h", 7, "2 weeks"], [1.5, 7, 14]],
  ["temperature", ["70°C", "176 F"], [70, 80]],
  ["processes.zombies", ["5"], [5]],
])("the levels of %s at %j are %j", (path, typed, meant) => {
  expect(tableAt(path, levels(...typed)).levels.map(({ min }) => min)).toEqual(meant);
});

describe("the short form of a table", () => {
  test.each([
    [
      DISK,
      { warning: "70%", critical: 95 },
      { 0.69: "ok", 0.7: "warning", 0.94: "warning", 0.95: "critical" },
    ],
    [DISK, { warn: 70 }, { 0.69: "ok", 0.7: "warning", 0.9: "critical" }],
    [DISK, { warning: 95 }, { 0.94: "ok", 1: "warning" }],
    [DISK, { critical: 75 }, { 0.74: "ok", 0.75: "critical", 0.85: "critical" }],
    [DISK, { warning: null, critical: 95 }, { 0.94: "ok", 0.95: "critical" }],
    [DISK, false, { 1: "ok" }],
    [
      "certificates",
      { warning: "30d", critical: 10 },
      { 30: "ok", 29.9: "warning", 10: "warning", 9.9: "critical" },
    ],
    ["certificates", { warning: 30 }, { 30: "ok", 7: "warning", 6: "critical" }],
    ["certificates", { warning: 5 }, { 5: "ok", 0: "warning" }],
    ["alerts.forecast", { critical: "3d" }, { 14: "ok", 3: "warning", 2: "critical" }],
    ["network", { critical: 1 }, { 1: "ok", 0: "critical" }],
    ["temperature.sensors.nvme0", { warn: 50, crit: 60 }, { 49: "ok", 50: "warning", 60: "critical" }],
    ["updates.security", { warning: 5 }, { 4: "ok", 5: "warning" }],
    ["command", { run: "x", warning: 10, critical: "20%" }, { 9: "ok", 10: "warning", 20: "critical" }],
    ["command", { run: "x", warning: 20, critical: 10 }, { 20: "ok", 10: "warning", 9: "critical" }],
  ])("%s: %j", (path, short, severities) => {
    const table = tableAt(path, short);
    for (const [value, severity] of Object.entries(severities))
      expect(levelSeverity(table, Number(value)), value).toBe(severity);
    const config = validConfig(at(path, short));
    expect(validConfig(effectiveConfig(config, SECTIONS)).sections).toEqual(config.sections);
  });

  test("names its severities, without which a unit's memory raises no alert", () => {
    expect(tableAt(UNIT, { warning: "1G" }).levels).toEqual([
      { min: 2 ** 30, colour: "Yellow", severity: "warning" },
    ]);
  });

  test("keeps the levels below it that raise no alert", () => {
    expect(tableAt("updates.pending", { warning: 50 }).levels.map(({ colour }) => colour)).toEqual([
      "Cyan",
      "Yellow",
    ]);
  });
});

test.each([
  [
    { storage: true, services: true, last_login: false },
    { storage: {}, services: { max_rows: 20 }, last_login: null },
  ],
  [{ services: ["a", "b"] }, { services: { a: {}, b: {} } }],
  [{ services: { a: true, b: false } }, { services: { a: {} } }],
  [{ services: "a" }, { services: { a: {} } }],
  [{ last_login: { users: ["ana"] } }, { last_login: { users: { ana: {} } } }],
  [{ storage: ["/", "/home"] }, { storage: { mounts: ["/", "/home"] } }],
  [{ storage: "off" }, { storage: null }],
  [{ general_info: "load" }, { general_info: { rows: ["load"] } }],
  [{ command: "echo hi" }, { command: { run: "echo hi" } }],
  [
    { extends: "default", services: ["...", "a"] },
    { extends: "default", services: { a: {} } },
  ],
  [{ preset: " compact " }, { preset: "compact" }],
  [{ layout: "storage" }, { layout: ["storage"] }],
  [{ alerts: { ignore: "unit:*", forecast: false } }, { alerts: { ignore: ["unit:*"], forecast: null } }],
  [{ network: { ipv6: "no", max_rows: "3" } }, { network: { ipv6: false, max_rows: 3 } }],
  [
    { timeout_ms: "1.5s", interval: { cpu: "500ms" } },
    { timeout_ms: 1500, interval: { cpu: 0.5 } },
  ],
  [{ updates: { cache_seconds: "1h 30 Mins" } }, { updates: { cache_seconds: 5400 } }],
  [
    { display: { keyWidth: 9, bar: { charElapsed: "#", borderLeft: "", char: { total: "." } } } },
    { display: { key: { width: 9 }, bar: { char: { elapsed: "#", total: "." }, border: { left: "" } } } },
  ],
])("%j is %j", (short, long) => expect(validConfig(short)).toEqual(validConfig(long)));

test.each([
  [
    at(DISK, levels(0.8, 90)),
    'warning: 90 is never reached: the other levels are shares of 1, so write "90%"',
  ],
  [at(DISK, levels("120%")), 'warning: "120%" is never reached: a share ends at 1'],
  [at(DISK, levels(80, 80)), "warning: 80 is never reached: the next level starts at 0.8 too"],
  [at(DISK, { warning: 90, critical: 80 }), 'make "warning" the smaller of the two'],
  [at(DISK, { warning: 90, levels: [] }), 'warning: "warning" is ignored beside "levels"'],
  [at(DISK, 80), 'error: expected an object in braces, such as {"warning": …, "critical": …}, found 80'],
  [at(DISK, levels("80 GB")), 'error: expected a share such as "80%" or 0.8'],
  [at("updates.pending", levels(0.5, 0.8)), "warning: 0.5 is never reached"],
  [{ certificates: { warning: 7, critical: 21 } }, 'make "warning" the larger of the two'],
  [{ raid: levels(4) }, "warning: 4 is never reached: the grades end at 3"],
  [{ temperature: levels(176) }, 'write Fahrenheit as in "176°F"'],
  [at("general_info.load_avg", levels(80)), 'write "80%" for a percentage'],
  [at(UNIT, levels(2000)), 'warning: 2000 counts as bytes; write the unit, as in "2000 MiB"'],
  [{ interval: "5M" }, 'a duration such as "500ms" or "5s", found "5M"'],
  [{ last_login: { since: 7 } }, 'error: expected a time such as "7d"'],
  [{ storage: { exclude_prefixes: "" } }, "error: expected a list in square brackets, or [] for none"],
  [{ storage: { min: 80 } }, 'it belongs in "usage_colouring": {"levels": [{"min": …}]}'],
  [{ storage: { timeout_ms: 80 } }, "it belongs at the top level"],
  [{ mounts: ["/"] }, 'it belongs in "storage": {"mounts": …}'],
  [{ layout: [{ section: "storage", since: "1d" }] }, 'it belongs in "last_login": {"since": …}'],
  [{ services: { required: true } }, 'error: "required" belongs inside an entry'],
  [{ modules: ["os"] }, "a fastfetch config"],
  ["# mine\nstorage:\n  max_rows: 3\n", "looks like YAML"],
  ['[filesystems]\nroot = "/"\n', "looks like TOML"],
  ['/* mine */\nglobal {\n  version "1.0"\n}\n', "looks like KDL"],
  ["```json\n{}\n```", "Markdown"],
  ['"storage": {}', "expected braces around the whole config"],
  ['{"timeout_ms": 5s}', 'goes in double quotes: "5s"'],
  ['{"interval": 0,5}', "a decimal point, and no commas: 0.5"],
  ['{"storage": True}', "write true"],
  ["{\n# mine\n}", "a comment starts with //"],
])("%j is told: %s", (config, advice) => expect(messages(config)).toEqual([expect.stringContaining(advice)]));

test("a size that draws a warning still counts as bytes, as in Rust sysstatus", () => {
  const { services } = parseConfig(at(UNIT, levels(2000))).config.sections;
  expect(services.entries.web.memory_usage.levels[0].min).toBe(2000);
});

test("a command that has levels alerts if it prints no number", async () => {
  const alertsOf = async (command) =>
    (await show(new Machine().host(), { command, alerts: {} })).alerts.filter((alert) =>
      alert.includes("Queue"),
    );
  expect(await alertsOf({ key: "Queue", run: "echo 12 jobs", warning: 10 })).toEqual([
    "warning: Queue is not a number, so its levels do not apply",
  ]);
  expect(await alertsOf({ key: "Queue", run: "echo 12 jobs" })).toEqual([]);
});

test.each(["7d", "7 days", "1 Week"])("since %j is a week ago", (since) => {
  expect(parseSince(since, 1e12)).toBe(1e12 - 7 * 86_400_000);
});

test.each([
  ["grey", "90"],
  ["Light Gray", "37"],
  ["dark_red", "31"],
  ["bold orange", "1;38;5;208"],
  ["bg_purple", "45"],
  ["rgb(255, 136, 0)", "38;2;255;136;0"],
  ["rgb(256, 0, 0)", null],
])("the colour %s is %s", (name, parameters) => expect(parseColour(name)).toBe(parameters));

test("a byte of Latin-1 leaves the rest of a file UTF-8", () => {
  const bytes = Buffer.concat([Buffer.from("\ufeffGröße € "), Buffer.from("café \x84Gruß\x93", "latin1")]);
  expect(decodeText(bytes)).toBe("Größe € café „Gruß“");
});

test("a date may have slashes if its year comes first", () => {
  expect(parseSince("2026/01/31", 0)).toBe(parseSince("2026-01-31", 0));
  expect(parseSince("01/02/2026", 0)).toBeNull();
});

test("text in another code page draws a warning, and Latin-1 does not", async () => {
  const machine = new Machine();
  const check = (title) => {
    fs.writeFileSync(machine.path("/c.jsonc"), `{"storage": {"title": "${title}"}}`, "latin1");
    return machine.run(["--check", "-c", "c.jsonc"]);
  };
  expect((await check("\xc4\xe8\xf1\xea")).stderr).toContain("1:24: warning: this text is not UTF-8");
  expect((await check("Größe")).code).toBe(0);
});

describe("at the command line", () => {
  test.each([
    ["help why", "why --help"],
    ["plugin help", "plugin --help"],
    ["version", "--version"],
    ["-v", "--version"],
    ["--config a.json", "-c a.json"],
    ["--no-color --format JSON", "--colour never --format json"],
  ])("%s is %s", (habit, usual) =>
    expect(parseArguments(habit.split(" "))).toEqual(parseArguments(usual.split(" "))),
  );

  test.each([
    ["check", "did you mean --check?"],
    ["storage", "use --only storage"],
    ["my.jsonc", "write -c my.jsonc"],
  ])("%s is told: %s", (word, advice) => expect(() => parseArguments([word])).toThrow(advice));

  test("a config in another format is pointed out, except at a login", async () => {
    const machine = new Machine({ "/etc/sysstatus/config.yaml": "storage:\n" });
    const note = "config.yaml is not read";
    expect((await machine.run(["-m", "x"])).stderr).toContain(note);
    expect(await machine.run(["--motd", "-m", "x"])).toMatchObject({ stdout: "x\n", stderr: "" });
    machine.write({ "/etc/sysstatus/config.jsonc": "{}" });
    expect(await machine.run(["--check"])).toMatchObject({ code: 0, stdout: expect.stringContaining(note) });
  });

  test("flags take units, and a list may still be given as JSON", () => {
    const args = parseArguments(["--timeout", "5s", "--stat", "1s", "--constants", '["a", "b"]']);
    expect(withFlags(validConfig(""), args)).toMatchObject({
      timeout_ms: 5000,
      display: { stat: 1000, constants: ["a", "b"] },
    });
  });
});
