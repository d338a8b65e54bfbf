import { spawn } from "node:child_process";
import fs from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { livingIdentity } from "../../src/host/stuck-children.ts";
import { hookScript } from "../../src/install/scripts.ts";
import { COMMAND, GiB, HEALTHY, isAlive, Machine, NOW } from "../support/machine.ts";

const SILENT = { code: 0, stdout: "", stderr: "" };
const LOGIN = ["--motd", "--pipe"];
const HISTORY = "/state/sysstatus/disk-history.json";
const READ_SKY = 'cd "$SYSSTATUS_ROOT"; echo $PPID >>runs; while [ -e hold ]; do sleep 0.02; done; cat sky';

const sky = (cache_seconds, more = {}) => ({ key: "Sky", run: READ_SKY, cache_seconds, ...more });
const weather = (...options) =>
  new Machine({ ...HEALTHY, "/sky": "sunny\n" }).config({ command: sky(...options) });
const runs = (machine) => (machine.exists("/runs") ? machine.read("/runs").trim().split("\n") : []);
const atMinute = (minute) => ({ env: { SYSSTATUS_NOW: new Date(NOW + minute * 60_000).toISOString() } });

test("a pass is silent, and until the next has ended a login is fresh and starts nothing", async () => {
  const machine = weather(900);
  expect(await machine.run(["sample"], atMinute(0))).toEqual(SILENT);
  expect((await machine.run(LOGIN, atMinute(16))).stdout).toBe("Sky...: sunny\n");
  await machine.settled();
  expect(runs(machine)).toHaveLength(1);
  expect((await machine.run(LOGIN, atMinute(20))).stdout).toContain("as of 20 minutes ago");
});

test("it renews what would be old before the next pass, and nothing else", async () => {
  const machine = weather(3600);
  const counts = [];
  for (const minute of [0, 30, 45]) {
    await machine.run(["sample"], atMinute(minute));
    counts.push(runs(machine).length);
  }
  expect(counts).toEqual([1, 1, 2]);
});

test("a lifetime shorter than the timer's interval is not stretched", async () => {
  const machine = weather(60);
  await machine.run(["sample"], atMinute(0));
  expect((await machine.run(LOGIN, atMinute(5))).stdout).toContain("as of 5 minutes ago");
});

test("a login leaves a source that failed to the next pass", async () => {
  const machine = weather(900).write({ "/sky": null });
  expect(await machine.run(["sample"], atMinute(0))).toEqual(SILENT);
  expect((await machine.run(LOGIN, atMinute(10))).stdout).toContain("No such file");
  await machine.settled();
  expect(runs(machine)).toHaveLength(1);
});

test("it leaves a refresh to the worker that has it", async () => {
  const machine = weather(3600).write({ "/hold": "" });
  await machine.run(LOGIN);
  await expect.poll(() => runs(machine), { timeout: 20_000 }).toHaveLength(1);
  expect(await machine.run(["sample", "--timeout", "300"])).toEqual(SILENT);
  await machine.write({ "/hold": null }).settled();
  expect(runs(machine)).toHaveLength(1);
});

test("six cold caches share one worker", async () => {
  const layout = [1, 2, 3, 4, 5, 6].map((n) => ({
    section: "command",
    ...sky(900, { run: `${READ_SKY} # ${n}` }),
  }));
  const machine = new Machine({ ...HEALTHY, "/sky": "sunny\n" }).config({ layout });
  await machine.run(LOGIN);
  await machine.settled();
  expect(runs(machine)).toHaveLength(6);
  expect(new Set(runs(machine)).size).toBe(1);
});

test("a worker that hung before it began is ended and replaced, once its time is up", async () => {
  const machine = weather(900);
  await machine.run();
  await machine.settled();
  const entry = machine.cacheFiles().find((name) => /section-\w+$/.test(name));
  const hung = spawn("sh", ["-c", "read -r line", "--worker"]);
  onTestFinished(() => hung.kill("SIGKILL"));
  machine.write({ [entry]: null, [`${entry}.job`]: `${livingIdentity(hung.pid)}\n{}` });
  await machine.run(LOGIN);
  expect(isAlive(hung.pid)).toBe(true);
  const longAgo = new Date(Date.now() - 120_000);
  fs.utimesSync(machine.path(`${entry}.job`), longAgo, longAgo);
  await machine.run(LOGIN);
  await expect.poll(() => isAlive(hung.pid)).toBe(false);
  expect((await machine.run()).stdout).toBe("Sky...: sunny\n");
});

test("where there is a hook, root's pass serves it, whatever the caller's home and PATH", async () => {
  const machine = weather(900).write({ "/etc/update-motd.d/50-sysstatus": hookScript(COMMAND) });
  fs.chmodSync(machine.path("/etc/update-motd.d/50-sysstatus"), 0o755);
  machine.config({ command: sky(900, { key: "Hook" }) }, "/root/.config/sysstatus/config.jsonc");
  const isRoot = process.geteuid() === 0;
  const env = isRoot ? { PATH: "/nowhere", XDG_CONFIG_HOME: machine.path("/home/.config") } : {};
  expect(await machine.run(["sample"], { env })).toEqual(SILENT);
  const login = await machine.run(LOGIN, { env: isRoot ? { HOME: machine.path("/root") } : {} });
  expect(login.stdout).toBe(isRoot ? "Hook...: sunny\n" : "Sky...: sunny\n");
});

function withDisk(config = { storage: { mounts: ["/var"] } }) {
  const machine = new Machine({
    ...HEALTHY,
    "/proc/self/mountinfo": "9 1 0:9 / /var rw - nfs4 nas:/var rw\n",
  });
  machine.env.XDG_STATE_HOME = machine.path("/state");
  return machine.program("stat", `echo ${GiB} 100 30 30 0 0`).config(config);
}

test("it runs the checks although no alerts are shown, and takes over a history from the cache", async () => {
  const machine = withDisk();
  const earlier = [NOW / 1000 - 7200, 31 * GiB];
  const stray = "/cache/sysstatus/disk-history.json";
  machine.write({ [stray]: JSON.stringify({ version: 1, mounts: { "/var": [earlier] } }) });
  fs.chmodSync(machine.path("/cache/sysstatus"), 0o700);
  expect(await machine.run(["sample"], atMinute(0))).toEqual(SILENT);
  expect(JSON.parse(machine.read(HISTORY)).mounts).toEqual({ "/var": [earlier, [NOW / 1000, 30 * GiB]] });
  expect(machine.exists(stray)).toBe(false);
});

test("a login leaves the hourly sample to the timer, for as long as that runs", async () => {
  const machine = withDisk({ alerts: {}, storage: { mounts: ["/var"] } });
  const samplesAfterLogin = async (minute) => {
    await machine.run(LOGIN, atMinute(minute));
    await machine.settled();
    return JSON.parse(machine.read(HISTORY)).mounts["/var"].length;
  };
  for (const minute of [0, 55]) await machine.run(["sample"], atMinute(minute));
  expect([await samplesAfterLogin(65), await samplesAfterLogin(80)]).toEqual([1, 2]);
});

test("it says what it could not do", async () => {
  const machine = withDisk().directories(HISTORY);
  expect(await machine.run(["sample"])).toEqual({
    code: 1,
    stdout: "",
    stderr: "sysstatus: cannot store the disk history: is a directory\n",
  });
  expect(await machine.config("{").run(["sample"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("config.jsonc"),
  });
});

test("a step that keeps failing is in the banner, until it works", async () => {
  const machine = withDisk({ alerts: {}, storage: { mounts: ["/var"] } }).directories(HISTORY);
  const loginAfter = async (...minutes) => {
    for (const minute of minutes) await machine.run(["sample"], atMinute(minute));
    return (await machine.run(LOGIN, atMinute(minutes.at(-1)))).stdout;
  };
  expect(await loginAfter(0)).not.toContain("sample cannot");
  expect(await loginAfter(15, 30)).toContain("sysstatus sample cannot store the disk history");
  const { stdout } = await machine.run(["why", "sample:steps"], atMinute(30));
  expect(stdout).toContain("It could not store the disk history in the last 3 samples.");
  fs.rmdirSync(machine.path(HISTORY));
  expect(await loginAfter(45)).not.toContain("sample cannot");
});

test("another config that notifies uses up none of the machine's news", async () => {
  const notifying = (inbox) => ({
    layout: ["alerts"],
    checks: { Queue: { run: "echo stuck; exit 2" } },
    notify: `cat >>"$SYSSTATUS_ROOT/${inbox}"`,
  });
  const machine = withDisk(notifying("own")).config(notifying("other"), "/other.jsonc");
  const other = ["sample", "-c", machine.path("/other.jsonc")];
  for (const args of [other, ["sample"], other]) await machine.run(args);
  for (const inbox of ["/own", "/other"]) expect(machine.read(inbox).match(/^New.*stuck/gm)).toHaveLength(1);
});
