import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { writeOutputFile } from "../../src/host/output-file.ts";
import { HEALTHY, Machine } from "../support/machine.ts";
import { parseConfig } from "../support/sections.ts";

const HOME = "/home/.config/sysstatus";
const machineWith = (outputs, more = {}) =>
  new Machine({ ...HEALTHY, "/run/reboot-required": "" })
    .directories(`${HOME}/out`)
    .config({ general_info: {}, outputs, ...more });

test("a pass writes each format, for all to read whatever the umask", async () => {
  const names = { "a.txt": "text", "a.json": "json", "a.prom": "prometheus", nagios: "nagios", line: "line" };
  const machine = machineWith(
    Object.fromEntries(Object.entries(names).map(([name, to]) => [`out/${name}`, to])),
  );
  const umask = process.umask(0o077);
  const pass = machine.run(["sample"]);
  process.umask(umask);
  expect(await pass).toEqual({ code: 0, stdout: "", stderr: "" });
  const read = (name) => machine.read(`${HOME}/out/${name}`);
  expect(read("a.txt")).toMatch(/^[^\x1b]*web-1[^\x1b]*$/);
  expect(JSON.parse(read("a.json")).severity).toBe("warning");
  expect(read("a.prom")).toContain("\nsysstatus_severity 1\n");
  expect(read("nagios")).toMatch(/^SYSSTATUS WARNING - /);
  expect(read("line")).toBe("web-1: warning: a reboot is required\n");
  expect(fs.readdirSync(machine.path(`${HOME}/out`)).sort()).toEqual(Object.keys(names).sort());
  for (const name of Object.keys(names))
    expect(fs.statSync(machine.path(`${HOME}/out/${name}`)).mode & 0o777).toBe(0o644);
});

test("a failure is reported, and costs no other file", async () => {
  const outputs = { "gone/a": "line", out: "line", "config.jsonc": "json", link: "line", "out/b": "line" };
  const machine = machineWith(outputs, { alerts: null }).link(`${HOME}/link`, "config.jsonc");
  const { code, stderr } = await machine.run(["sample"]);
  expect(code).toBe(1);
  for (const cause of [
    "a: there is no directory",
    "out: it is not a regular",
    "config itself",
    "it is a link",
  ])
    expect(stderr).toContain(cause);
  expect(machine.read(`${HOME}/out/b`)).toContain("reboot");
});

test("a reader that has the old file open still gets all of it", () => {
  const machine = new Machine({ "/out/a": "old" });
  const reader = fs.openSync(machine.path("/out/a"));
  writeOutputFile(machine.host(), machine.path("/out/a"), "new");
  expect([fs.readFileSync(reader, "utf8"), machine.read("/out/a")]).toEqual(["old", "new"]);
  fs.closeSync(reader);
});

test.each(["--check", "doctor"])("%s notices the obvious mistakes", async (command) => {
  const machine = machineWith({
    "gone/a": "line",
    "out/a": "prometheus",
    "out/b.prom": "json",
    "./out/a": "line",
  });
  const { stdout } = await machine.directories("/run/systemd/system").run([command]);
  for (const note of ["there is no directory", "will not read", "cannot parse", "twice", "no timer writes"])
    expect(stdout).toContain(note);
});

test.each([
  [{ "/srv/": "line" }, "the path of a file"],
  [{ "": "line" }, "the path of a file"],
  [{ "/a": "promethues" }, 'did you mean "prometheus"'],
  [{ prometheus: "/a.prom" }, "expected one of"],
  [["/a"], "an object"],
])("%j is an error", (outputs, message) => {
  expect(parseConfig({ outputs }).problems[0].message).toContain(message);
});

test("drop-ins add and remove files, and --print-config keeps them", async () => {
  const machine = machineWith({ "/a": "line", "/b": "text" });
  machine.config({ outputs: { "/a": null, "/c": "json" } }, `${HOME}/conf.d/more.jsonc`);
  const { stdout } = await machine.run(["--print-config"]);
  expect(parseConfig(stdout).config.outputs).toEqual({ "/b": "text", "/c": "json" });
});

describe.runIf(process.getuid() === 0)("as root", () => {
  const [SERVICE, LATE_SERVICE, PERSON] = [110, 1001, 1000];
  const TEXTFILES = "/lib/prometheus/node-exporter";
  function setUp(owner, mode = 0o755) {
    const passwd = "ana:x:1000:1000::/home/ana:/bin/bash\nexporter:x:1001:1001::/:/usr/sbin/nologin\n";
    const machine = new Machine({ "/etc/passwd": passwd }).directories(TEXTFILES, "/secret/below");
    fs.chownSync(machine.path("/lib/prometheus"), owner, owner);
    fs.chmodSync(machine.path("/lib/prometheus"), mode);
    const write = (file, settings) => () =>
      writeOutputFile(machine.host(settings), machine.path(file), "new");
    return { machine, write };
  }

  test.each([SERVICE, LATE_SERVICE])("service %i may own a directory on the way", (owner) => {
    const { machine, write } = setUp(owner, 0o775);
    for (const file of [`${TEXTFILES}/a.prom`, "/lib/prometheus/a.prom"]) {
      write(file)();
      expect(machine.read(file)).toBe("new");
    }
  });

  test("no link in such a directory is followed, but root's own are", () => {
    const { machine, write } = setUp(SERVICE);
    machine.link("/lib/prometheus/link", machine.path("/secret")).link("/own", machine.path("/lib"));
    expect(write("/lib/prometheus/link/a")).toThrow("is a link");
    expect(write("/lib/prometheus/link/below/a")).toThrow("is a link");
    expect(fs.readdirSync(machine.path("/secret"), { recursive: true })).toEqual(["below"]);
    write("/own/prometheus/a")();
    expect(machine.read("/lib/prometheus/a")).toBe("new");
  });

  test("a person's directory, an open one and an unsafe config are refused", () => {
    const file = `${TEXTFILES}/a.prom`;
    expect(setUp(PERSON).write(file)).toThrow("belongs to user 1000");
    expect(setUp(0, 0o777).write(file)).toThrow("writable by everyone");
    const configSource = { path: "/c", flaw: "/c is writable by everyone" };
    expect(setUp(0).write(file, { configSource })).toThrow("refused for root: /c");
  });
});

test.each(["conf.d/a.jsonc", "conf.d/new.jsonc", "config.json", "alias/a.jsonc", "out/linked"])(
  "%s is part of the config, and is not written",
  async (name) => {
    const machine = machineWith({ [name]: "line" })
      .write({ [`${HOME}/conf.d/a.jsonc`]: "{}", [`${HOME}/out/linked`]: "{}" })
      .link(`${HOME}/conf.d/b.jsonc`, "../out/linked")
      .link(`${HOME}/alias`, "conf.d");
    expect((await machine.run(["sample"])).stderr).toContain("it would be read as part of the config");
    expect(["a", "b"].map((each) => machine.read(`${HOME}/conf.d/${each}.jsonc`))).toEqual(["{}", "{}"]);
  },
);
