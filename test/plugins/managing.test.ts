import fs from "node:fs";
import { expect, test } from "vitest";
import { commitAll } from "../support/git.ts";
import { HEALTHY, Machine } from "../support/machine.ts";

const PLUGINS = "/home/.config/sysstatus/plugins";
const says = (text) => `import fs from "node:fs"; fs.writeFileSync(process.env.HOME + "/ran", "");
  export default (plugin) => plugin.fields({ word: () => "${text}" });`;

function withSource(files = {}) {
  const machine = new Machine({
    ...HEALTHY,
    "/src/plugin.json": '{"name": "hello", "version": "1.2.0", "description": "Greets", "api": 1}',
    "/src/index.mjs": says("one"),
    "/src/package.json": '{"scripts": {"install": "touch $HOME/ran", "postinstall": "touch $HOME/ran"}}',
    ...files,
  }).tools("git");
  machine.env.TMPDIR = machine.directories("/tmp").path("/tmp");
  return machine;
}

const plugin = (machine, words, input) => machine.run(["plugin", ...words.split(" ")], { input });
const word = async (machine) => (await machine.run(["-m", "{hello.word}"])).stdout.trim();

test("new writes a plugin that works, and never over another", async () => {
  const machine = withSource().program("ls", "echo one-file");
  expect((await plugin(machine, "new mine")).code).toBe(0);
  expect((await machine.run(["--only", "mine"])).stdout).toBe(
    "mine:\n    Greeting........: Hello\n    Files in /tmp...: 1\n",
  );
  expect(await plugin(machine, "new mine")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("exists already"),
  });
  for (const name of ["../up", "storage"])
    expect((await plugin(machine, `new ${name}`)).stderr).toContain("cannot be a plugin's name");
});

test("a plugin named changes keeps its place and its fields", async () => {
  const machine = withSource();
  await plugin(machine, "new changes");
  machine.program("ls", "echo one-file").config({ changes: {}, plugins: { changes: { cache_seconds: 60 } } });
  expect(await machine.run(["--only", "changes"])).toMatchObject({
    stdout: expect.stringMatching(/^changes:\n +Greeting/),
    stderr: "",
  });
  machine.write({
    [`${PLUGINS}/changes/index.mjs`]: 'export default (plugin) => plugin.fields({ count: () => "mine" });',
  });
  expect((await machine.config({}).run(["-m", "{changes.count}"])).stdout).toBe("mine\n");
  expect((await machine.json()).sections.filter(({ name }) => name === "changes")).toHaveLength(1);
});

test.each(["", "n\n", "\n"])("install asks first, and %j is no", async (answer) => {
  const machine = withSource();
  const { code, stdout, stderr } = await plugin(machine, "install src", answer);
  expect([code, machine.exists(PLUGINS)]).toEqual([1, false]);
  expect(stdout + stderr).toMatch(/hello 1\.2\.0: Greets\n[\s\S]*Install it\? \[y\/N\]/);
});

test("install, list, disable, enable and remove run none of its code", async () => {
  const machine = withSource();
  fs.chmodSync(machine.path("/src/index.mjs"), 0o666);
  expect((await plugin(machine, "install src", "y\n")).code).toBe(0);
  expect(fs.statSync(machine.path(`${PLUGINS}/hello/index.mjs`)).mode & 0o777).toBe(0o644);
  await plugin(machine, "disable hello");
  expect(await word(machine)).toBe("");
  expect(JSON.parse((await plugin(machine, "list --json")).stdout)).toMatchObject([
    { name: "hello", version: "1.2.0", enabled: false, source: machine.path("/src"), problem: null },
  ]);
  await plugin(machine, "enable hello");
  expect(machine.exists("/home/ran")).toBe(false);
  expect(await word(machine)).toBe("one");
  await plugin(machine, "remove hello");
  expect(fs.readdirSync(machine.path(PLUGINS))).toEqual([]);
});

test("a git URL is cloned without its hooks, and update follows it after asking", async () => {
  const machine = withSource({ "/home/.gitconfig": "[core]\nhooksPath = ~/hooks\n" });
  commitAll(machine, "/src");
  fs.writeFileSync(machine.place("/home/hooks/post-checkout"), '#!/bin/sh\n: >"$HOME/ran"', { mode: 0o755 });
  expect((await plugin(machine, `install --yes file://${machine.path("/src")}`)).code).toBe(0);
  expect([machine.exists("/home/ran"), machine.exists(`${PLUGINS}/hello/.git`)]).toEqual([false, false]);
  expect((await plugin(machine, "update")).stdout).toBe("hello is up to date\n");
  commitAll(machine.write({ "/src/index.mjs": says("two") }), "/src");
  expect([(await plugin(machine, "update", "n\n")).code, await word(machine)]).toEqual([1, "one"]);
  expect([(await plugin(machine, "update", "y\n")).code, await word(machine)]).toEqual([0, "two"]);
  expect(fs.readdirSync(machine.path("/tmp"))).toEqual([]);
});

test("edits and a failed update lose nothing", async () => {
  const machine = withSource();
  await plugin(machine, "install -y src");
  machine.write({ [`${PLUGINS}/hello/index.mjs`]: says("mine"), "/src/index.mjs": says("two") });
  expect((await plugin(machine, "update hello -y")).stderr).toContain("has been edited; add --force");
  expect((await plugin(machine, "remove hello")).code).toBe(1);
  machine.write({ "/src/index.mjs": null });
  expect([(await plugin(machine, "update hello -y --force")).code, await word(machine)]).toEqual([1, "mine"]);
  machine.write({ "/src/index.mjs": says("two") });
  expect([(await plugin(machine, "update hello -y --force")).code, await word(machine)]).toEqual([0, "two"]);
});

test.each([
  [null, "has no plugin.json"],
  ["{", "is not a JSON object"],
  ['{"name": "../../x"}', "cannot be a plugin's name"],
  ['{"name": "x", "api": 2}', 'asks for "api" 2'],
  ['{"name": "x", "main": "../x.mjs"}', "file inside the plugin"],
  ['{"name": "x", "main": "x.mjs"}', "has no x.mjs"],
])("the manifest %s is refused", async (manifest, reason) => {
  const machine = withSource({ "/src/plugin.json": manifest });
  expect(await plugin(machine, "install -y src")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(reason),
  });
  expect(machine.exists(PLUGINS)).toBe(false);
});

test("links, missing sources and wrong words are explained", async () => {
  const machine = withSource().link("/src/secret", "../etc/os-release");
  const complaint = async (words) => (await plugin(machine, words)).stderr;
  expect(await complaint("install -y src")).toContain("is a link");
  expect(await complaint("install -y nowhere")).toContain("neither a git URL nor a path");
  expect(await complaint(`install -y file://${machine.path("/nowhere")}`)).toContain("cannot clone");
  expect(await complaint("instal")).toContain("did you mean install?");
  expect(await complaint("enable")).toContain("needs a PLUGIN");
  expect(await complaint("enable nobody")).toContain('there is no plugin "nobody"');
});

test("the git example shows a repository", async () => {
  const machine = withSource({ "/app/a": "1", "/app/b": "1" });
  commitAll(machine, "/app", "Deploy");
  commitAll(machine, "/app", "Deploy");
  const git = commitAll(machine, "/app", "Cron", "Rotate the keys");
  machine.write({ "/app/a": "2", "/app/new": "" });
  machine.config({
    layout: ["alerts", "git"],
    temperature: {},
    plugins: { git: { path: machine.path("/app"), alert: true } },
  });
  await plugin(machine, "install git --yes");
  expect((await machine.run(["--width", "200"])).stdout.replaceAll(machine.root, "").split("\n")).toEqual([
    "Needs attention:",
    "    ! /app has 2 uncommitted changes",
    "",
    "Git (/app):",
    "    Branch........: main",
    "    Pending.......: 1 changed, 1 untracked",
    "    Authors.......: Deploy (2), Cron (1)",
    expect.stringMatching(/^ {4}Last change\.\.\.: \d+ seconds? ago by Cron: Rotate the keys$/),
    "",
  ]);
  git("checkout", "--detach");
  const line = `{git.branch} {git.last.author} {git.branch@"${machine.path("/src")}"}`;
  expect((await machine.run(["-m", line])).stdout).toMatch(/^detached at \w{7} Cron unknown\n$/);
});

test("a repository inside a plugin is work of its own, and remove says what still names it", async () => {
  const machine = withSource().config({ plugins: { hello: {} } });
  await plugin(machine, "install -y src");
  commitAll(machine, `${PLUGINS}/hello`);
  expect((await plugin(machine, "remove hello")).code).toBe(1);
  expect((await plugin(machine, "remove hello -y")).stdout).toContain("still names it");
});
