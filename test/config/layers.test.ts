import fs from "node:fs";
import { expect, test } from "vitest";
import { configNotes } from "../../src/cli/config-notes.ts";
import { loadWithPlugins } from "../../src/cli/settings.ts";
import { effectiveConfig } from "../../src/config/effective.ts";
import { problemPlace } from "../../src/config/explain.ts";
import { Machine } from "../support/machine.ts";
import { validConfig } from "../support/sections.ts";

const ETC = "/etc/sysstatus";
const DEFAULT = validConfig({});
const order = ({ layout }) =>
  layout.map(({ section, options }) => options.template ?? options.run ?? section);
const units = ({ sections }) => Object.keys(sections.services.entries);
const extended = (config) => validConfig({ extends: "default", ...config });

function machineWith(main, ...dropIns) {
  const machine = new Machine();
  if (main) machine.config(main, `${ETC}/config.jsonc`);
  for (const [index, dropIn] of dropIns.entries()) machine.config(dropIn, `${ETC}/conf.d/${index}.jsonc`);
  return machine;
}

async function layered(...files) {
  const { config, problems, sections } = await loadWithPlugins(machineWith(...files).host());
  expect(problems.all).toEqual([]);
  const printed = effectiveConfig(config, sections);
  expect(validConfig(printed)).toMatchObject({ layout: config.layout, max_lines: config.max_lines });
  return config;
}

test("extending the default changes only what the config says", () => {
  expect(extended({})).toEqual(DEFAULT);
  const config = extended({ updates: { cache_seconds: 7 }, last_login: null, sessions: {} });
  expect(order(config)).toEqual(order(DEFAULT).with(-1, "sessions"));
  expect(config).toMatchObject({
    max_lines: 40,
    sections: { updates: { cache_seconds: 7, optional: true } },
  });
  expect(extended({ network: {} }).sections.network.optional).toBe(false);
});

test("the short config is the default, and its examples work alone and together", () => {
  const text = fs.readFileSync("contrib/config.jsonc", "utf8");
  expect(validConfig(text)).toEqual(DEFAULT);
  const examples = text.match(/\/\/ "\w+": .*/g);
  expect(examples.length).toBeGreaterThan(4);
  for (const example of examples)
    expect(validConfig(text.replace(example, example.slice(3)))).not.toEqual(DEFAULT);
  expect(order(validConfig(text.replace(/\/\/ (?="\w+": )/g, "")))).toContain("alerts");
});

test('"..." is the other sections, or the preset\'s, and stays text in a config that extends nothing', () => {
  const others = order(DEFAULT).filter((name) => name !== "storage");
  expect(order(extended({ layout: ["storage", "...", "Bye"] }))).toEqual(["storage", ...others, "Bye"]);
  expect([["..."], ["storage"]].map((layout) => extended({ layout }).max_lines)).toEqual([40, null]);
  const fetch = order(validConfig({ preset: "fetch" }));
  expect(order(extended({ preset: "fetch", layout: ["...", "alerts"] }))).toEqual([...fetch, "alerts"]);
  expect(order(validConfig({ layout: ["a", "..."] }))).toEqual(["a", "..."]);
});

test("drop-ins lie over the default unless the main file chooses its own sections", async () => {
  for (const main of [null, {}, { timeout_ms: 900, raid: null }])
    expect(order(await layered(main, { storage: { max_rows: 2 } }))).toContain("general_info");
  expect(order(await layered({ general_info: {} }, { storage: {} }))).toEqual(["general_info", "storage"]);
});

test("objects merge, names add up, null removes, and a list replaces unless it has a rest", async () => {
  const config = await layered(
    {
      services: { a: { required: true }, b: {} },
      storage: { max_rows: 2 },
      alerts: { ignore: ["x"] },
      raid: {},
    },
    { services: { a: { user: true }, b: null, c: {} }, storage: { exclude_prefixes: ["/a"] }, raid: null },
    { storage: { exclude_prefixes: ["/b"] }, alerts: { ignore: ["...", "y"] } },
  );
  expect(order(config)).toEqual(["alerts", "storage", "services"]);
  expect(units(config)).toEqual(["a", "c"]);
  expect(config.sections).toMatchObject({
    services: { entries: { a: { required: true, user: true } } },
    storage: { max_rows: 2, exclude_prefixes: ["/b"] },
    alerts: { ignore: ["x", "y"] },
  });
});

test("mounts and checks add up too, and naming one mount keeps the rest watched", async () => {
  const { sections, checks } = await layered(
    null,
    { storage: { mounts: { "/a": "A", "/b": {} } }, checks: { a: { run: "a" }, b: { run: "b" } } },
    { storage: { mounts: ["/c"] }, checks: { a: { cache_seconds: 9 }, b: null, c: { run: "c" } } },
    { storage: { mounts: { "/b": null } } },
  );
  expect(Object.keys(sections.storage.mounts)).toEqual(["/a", "/c"]);
  expect(sections.storage).toMatchObject({ show_others: true, mounts: { "/a": { display_name: "A" } } });
  expect(Object.keys(checks)).toEqual(["a", "c"]);
  expect(checks.a).toMatchObject({ run: "a", cache_seconds: 9 });
});

test("an added certificate keeps the usual ones, without requiring them", () => {
  const { certificates } = extended({ certificates: { paths: ["/a.pem"] } }).sections;
  expect(certificates).toMatchObject({ paths: ["/a.pem"], show_others: true });
});

test("a named unit joins the common ones, and is not optional", () => {
  const config = extended({ services: { nginx: {}, mine: {}, cron: null } });
  expect(units(config)).toEqual([...units(DEFAULT).filter((name) => name !== "cron"), "mine"]);
  expect(config.sections.services.entries).toMatchObject({
    nginx: { optional: false },
    ssh: { optional: true },
  });
});

test("each drop-in can add its own line and command", async () => {
  const adding = (line, run) => ({ layout: [line, "...", { section: "command", run }] });
  const config = await layered(
    { storage: {}, command: { run: "zero" } },
    adding("A", "one"),
    adding("B", "two"),
  );
  expect(order(config)).toEqual(["B", "A", "storage", "zero", "one", "two"]);
});

test("leftovers are passed over, and the drop-ins are those beside the config in use", async () => {
  const machine = machineWith(null, { timeout_ms: 11 });
  for (const name of ["1.jsonc.dpkg-old", "1.jsonc.rpmnew", "1.jsonc~", ".1.jsonc", "README"])
    machine.config("{", `${ETC}/conf.d/${name}`);
  const timeout = async (path) =>
    (await loadWithPlugins(machine.host(), path && machine.path(path))).config.timeout_ms;
  expect(await timeout()).toBe(11);
  machine.config({ timeout_ms: 12 }, "/home/.config/sysstatus/conf.d/a.jsonc");
  machine.config({ timeout_ms: 13 }, `${ETC}/staged.jsonc`).config({ timeout_ms: 14 }, "/other/c.jsonc");
  const paths = [undefined, `${ETC}/staged.jsonc`, "/other/c.jsonc", `${ETC}/conf.d/0.jsonc`];
  expect(await Promise.all(paths.map(timeout))).toEqual([12, 11, 14, 11]);
});

test("a mistake names its own file", async () => {
  const machine = machineWith('{"nope": 1}', "{", '\n{"timeout_ms": []}', '{"layout": ["{os.nme}"]}');
  const loaded = await loadWithPlugins(machine.host());
  const places = loaded.problems.all.map((problem) => problemPlace(loaded, problem).split(`${ETC}/`)[1]);
  expect(places.sort()).toEqual(["conf.d/0.jsonc:1:2", "conf.d/1.jsonc:2:16", "config.jsonc:1:2"]);
  expect((await machine.run(["--check"])).stderr).toMatch(/conf\.d\/2\.jsonc:1:1\d: warning.*\n.*os\.nme/);
  expect((await machine.run(["--motd"])).stdout).toContain("conf.d/0.jsonc:1:2");
  machine.link(`${ETC}/conf.d/0.jsonc`, "/gone");
  expect((await machine.run(["--check"])).stderr).toContain("conf.d/0.jsonc: error: cannot read");
});

test.each(["config.jsonc", "conf.d", "conf.d/1.jsonc"])(
  "root runs nothing if others can write %s",
  async (name) => {
    const machine = machineWith({ command: { run: "true" } }, {}, {});
    const refusal = async () => {
      const host = machine.host({ uid: 0 });
      await loadWithPlugins(host);
      return host.configRefusal();
    };
    if (process.getuid() === 0) expect(await refusal()).toBeNull();
    fs.chmodSync(machine.path(`${ETC}/${name}`), 0o1777);
    expect(await refusal()).toContain(process.getuid() === 0 ? `${name} is writable by everyone` : "refused");
  },
);

test.each([
  [{ storage: {} }, /alerts out.*"extends": "default"/],
  [{ layout: ["storage"] }, /alerts out.*add "alerts" to "layout"/],
  [{ preset: "fetch" }, /alerts out.*the preset has none/],
  [{ alerts: null }, /alerts out.*turned off/],
  [{ layout: ["alerts", "..."] }, /printed as text/],
  [{ extends: "default", storage: {} }, /^$/],
])("the notes on %j", async (config, expected) => {
  const host = machineWith(config).host();
  const notes = configNotes(host, await loadWithPlugins(host));
  expect(notes.map(({ text, fix }) => `${text} ${fix}`).join()).toMatch(expected);
});

test("--check gives its notes without failing", async () => {
  const machine = machineWith({ storage: {} }, {});
  machine.config({}, `${ETC}/config.json`).config({}, `${ETC}/conf.d/web.json`);
  const { code, stdout } = await machine.run(["--check"]);
  expect(code).toBe(0);
  expect(stdout).toMatch(
    /with conf\.d \(0\.jsonc\) is valid.*alerts out.*hides \S+config\.json\..*web\.json is not read/s,
  );
});
