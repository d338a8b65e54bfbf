import { once } from "node:events";
import fs from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { finished, HEALTHY, isAlive, Machine } from "../support/machine.ts";
import { withMounts } from "../support/mounts.ts";

const general = () => new Machine(HEALTHY).config({ general_info: {} });
const titles = ({ stdout }) => stdout.match(/^\S.*(?=:$)/gm);

test("with no config and no HOME, the banner prints and failed sections say why", async () => {
  const result = await new Machine(HEALTHY).run([], { env: { HOME: undefined } });
  expect(result).toMatchObject({ code: 0, stderr: "" });
  expect(result.stdout).toContain("Host.....: web-1");
  expect(result.stdout).toContain("Logins:\n    unavailable: last is not installed");
});

test("--json gives the contract's fields", async () => {
  const machine = new Machine(HEALTHY).config({ general_info: {}, last_login: {} });
  expect(await machine.json()).toEqual({
    version: 1,
    generated_at: expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$/),
    severity: "ok",
    snoozed: [],
    unchecked: [],
    needs_root: [],
    alerts: [],
    sections: [
      {
        name: "general_info",
        status: "ok",
        data: expect.objectContaining({ hostname: "web-1", load: [0.93, 0.89, 0.88] }),
      },
      {
        name: "last_login",
        status: "unavailable",
        reason: expect.stringContaining("not installed"),
        data: null,
      },
    ],
  });
  expect(JSON.parse((await machine.run(["--format=json"])).stdout).version).toBe(1);
});

test("configs are looked for in order", async () => {
  const machine = new Machine({ ...HEALTHY, "/etc/passwd": `me:x:${process.geteuid()}:0::/home:/bin/sh\n` });
  const places = [
    "/etc/sysstatus/config.json",
    "/etc/sysstatus/config.jsonc",
    "/home/.config/sysstatus/config.json",
    "/home/.config/sysstatus/config.jsonc",
  ];
  const inUse = async (env) => (await machine.run(["--check"], { env })).stdout;
  for (const place of places) {
    machine.config({}, place);
    expect(await inUse()).toContain(`${machine.path(place)} is valid.\n`);
  }
  expect(await inUse({ HOME: undefined })).toContain(places[3]);
  machine.config({}, "/xdg/sysstatus/config.json");
  expect(await inUse({ XDG_CONFIG_HOME: machine.path("/xdg") })).toContain("/xdg/sysstatus/config.json");
});

test.each([
  [["-c", "a.json"]],
  [["-ca.json"]],
  [["-c=a.json"]],
  [["--config-file-path=a.json"]],
  [["-c", "-"]],
])("%j names the config", async (args) => {
  const input = '{"last_login": {}}';
  expect(titles(await general().config(input, "/a.json").run(args, { input }))).toEqual(["Logins"]);
});

test.each([
  [[], {}, false],
  [["--colour", "always"], { NO_COLOR: "1" }, true],
  [["--color=never"], { FORCE_COLOR: "1" }, false],
  [[], { FORCE_COLOR: "1" }, true],
  [[], { FORCE_COLOR: "0" }, false],
  [["--motd"], {}, true],
  [["--motd", "--pipe"], {}, false],
  [["--pipe", "false"], {}, true],
])("%j with %j: colour is %s", async (args, env, isColoured) => {
  expect((await general().run(args, { env })).stdout.includes("\x1b[")).toBe(isColoured);
});

test("--only and --disable choose sections, and --stat times them", async () => {
  const machine = new Machine(HEALTHY).config({ general_info: {}, storage: {} });
  expect(titles(await machine.run(["--only", "lastLogin,storage"]))).toEqual(["Storage", "Logins"]);
  expect(titles(await machine.run(["--disable", "storage"]))).toEqual(["General"]);
  expect((await machine.run(["--stat"])).stdout).toMatch(/Timing:\n +general_info\.+: \d+\.\d ms\n +storage/);
});

test("--width beats the config's width, which beats COLUMNS", async () => {
  const machine = new Machine(HEALTHY).config({ general_info: {}, display: { width: 50 } });
  const widest = async (args) =>
    Math.max(
      ...(await machine.run(args, { env: { COLUMNS: "30" } })).stdout.split("\n").map((line) => line.length),
    );
  expect([await widest([]), await widest(["--width", "40"])]).toEqual([50, 40]);
});

test.each([
  [["--jsno"], "unknown flag --jsno; did you mean --json?"],
  [["--width", "wide"], '--width: expected a whole number from 20 to 1000, found "wide"'],
  [["--timeout=-1"], "--timeout: expected a number of milliseconds from 1 to 600000"],
  [["--colour", "blue"], '--colour takes auto, always, never, not "blue"'],
  [["--only", "storag"], 'there is no section "storag"; did you mean "storage"?'],
  [["-c"], "--config-file-path needs a value"],
  [["-c", "absent.json"], "absent.json: error: cannot read the config: no such file or directory"],
  [["-c", "/dev/zero"], "the config is larger than 1 MiB"],
  [["-c", "."], "is a directory"],
  [["--refresh", "1m"], '--refresh goes with "sysstatus install"'],
  [["instal"], 'unknown command "instal"; did you mean install?'],
])("%j exits 2", async (args, message) => {
  expect(await general().run(args)).toEqual({
    code: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});

describe("a faulty config", () => {
  test("with a warning still prints the banner, but fails --check", async () => {
    const machine = new Machine(HEALTHY).config({ general_info: { lod_avg: {} } });
    expect(await machine.run()).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("web-1"),
      stderr: expect.stringContaining("warning"),
    });
    expect((await machine.run(["--check"])).code).toBe(2);
  });

  test("with an error exits 2, but at a login gives one line and the default banner", async () => {
    const machine = new Machine(HEALTHY).config('{"timeout_ms": "secret"}', "/c.json");
    expect(await machine.run(["-c", "c.json"])).toMatchObject({ code: 2, stdout: "" });
    const { code, stdout } = await machine.run(["-c", "c.json", "--motd", "--pipe"]);
    expect(code).toBe(0);
    expect(stdout).toMatch(/\nConfig error \(see sysstatus --check\): c\.json:1:16\n$/);
    expect(stdout).toContain("web-1");
    expect(stdout).not.toContain("secret");
  });

  test("on a dead share does not hold up a login", async () => {
    const machine = new Machine(HEALTHY).program("head", "exec sleep 600");
    withMounts(machine, [
      ["/", "ext4"],
      [machine.path("/home"), "nfs4"],
    ]);
    const { code, stdout } = await machine.run(["--motd", "--timeout", "600"]);
    expect([code, stdout]).toEqual([0, expect.stringMatching(/web-1.*Config error/s)]);
  });
});

test("it ends quietly when its reader has closed the pipe", async () => {
  const child = general().start([]);
  child.stdout.destroy();
  expect(await finished(child)).toMatchObject({ code: 0, stderr: "" });
});

test("a full disk under its output is a failure that says so", async () => {
  const full = fs.openSync("/dev/full", "w");
  const result = await finished(general().start([], { stdio: ["ignore", full, "pipe"] }));
  fs.closeSync(full);
  expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining("no space left") });
});

describe("no child is left behind", () => {
  const withHangingLast = () => {
    const machine = new Machine(HEALTHY).config({ general_info: {}, last_login: {} });
    return machine.program("last", `sleep 600 & echo $! >${machine.path("/pid")}; wait`);
  };

  test("at the deadline", async () => {
    const machine = withHangingLast();
    const { code, stdout } = await machine.run(["--timeout", "2000"]);
    expect([code, stdout]).toEqual([
      0,
      expect.stringMatching(/web-1.*timed out: last did not finish in time/s),
    ]);
    await expect.poll(() => isAlive(machine.read("/pid"))).toBe(false);
  });

  test.each(["SIGTERM", "SIGINT", "SIGHUP"])("on %s", async (signal) => {
    const machine = withHangingLast();
    const child = machine.start(["--timeout", "20000"]);
    const pid = await vi.waitUntil(() => machine.exists("/pid") && machine.read("/pid"), 10_000);
    child.kill(signal);
    await once(child, "exit");
    await expect.poll(() => isAlive(pid)).toBe(false);
  });
});
