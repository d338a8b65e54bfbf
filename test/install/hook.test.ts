import fs from "node:fs";
import { expect, test } from "vitest";
import { hookScript, profileScript, programIn } from "../../src/install/scripts.ts";
import { isAlive, Machine, realTool } from "../support/machine.ts";

const CONFIG = "/etc/sysstatus/config.jsonc";

/** The real hook in a directory of its own, with a clock that the test sets and a program that counts. */
function installed(program = "") {
  const machine = new Machine();
  const count = `echo >>${machine.path("/renders")}; echo "banner $(wc -l <${machine.path("/renders")})"`;
  const setClock = (seconds) => machine.write({ "/proc/uptime": `${seconds.toFixed(2)} 0.00\n` });
  setClock(1000.08);
  machine.program("it's", `${program}\n${count}`).write({ "/hook": hookScript([machine.path("/bin/it's")]) });
  const login = async (...args) => {
    const { code, stdout, stderr } = await machine.run(args, { command: ["/bin/sh", machine.path("/hook")] });
    expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
    return stdout.replace(/\x1b\[\d+m/g, "").trim();
  };
  return { machine, login, setClock };
}

test("an installed script gives its program back", () => {
  expect(programIn(hookScript(["/opt/it's $HOME/node", "/a b"]))).toEqual(["/opt/it's $HOME/node", "/a b"]);
  expect(programIn("#!/bin/sh\necho mine\n")).toBeNull();
});

test("a banner serves for five seconds, from a store that only its owner can open", async () => {
  const { machine, login, setClock } = installed();
  expect(await login()).toBe("banner 1");
  setClock(1005.07);
  expect(await login()).toBe("banner 1");
  setClock(1005.09);
  expect(await login()).toBe("banner 2");
  expect(fs.statSync(machine.path("/run/sysstatus")).mode & 0o777).toBe(0o700);
});

test("a config that is added, edited, swapped for an older one or removed shows at the next login", async () => {
  const { machine, login } = installed();
  const touch = (time) => fs.utimesSync(machine.path(CONFIG), time, time);
  await login();
  const changes = [
    () => machine.config({}, CONFIG),
    () => touch(2000.1),
    () => touch(2000.2),
    () => touch(1000),
    () => machine.write({ [CONFIG]: null }),
  ];
  for (const [index, change] of changes.entries()) {
    change();
    expect([await login(), await login()]).toEqual(Array(2).fill(`banner ${index + 2}`));
  }
});

test.each([[{}], [null]])("so does a drop-in, for every user, beside the main file %j", async (main) => {
  const hook = installed();
  const { machine } = hook;
  const file = "/etc/sysstatus/conf.d/a b.jsonc";
  const touch = (time) => fs.utimesSync(machine.path(file), time, time);
  const logins = async () => [await asUser(hook, 1), await asUser(hook, 2), await asUser(hook, 1)];
  if (main) machine.config(main, CONFIG);
  await logins();
  const changes = [
    () => machine.config({}, file),
    () => touch(2000),
    () => touch(1000),
    () => machine.config({}, "/etc/sysstatus/conf.d/z.jsonc"),
    () => machine.write({ [file]: null }),
    () => machine.config({}, "/root/.config/sysstatus/conf.d/z.jsonc"),
  ];
  for (const [index, change] of changes.entries()) {
    change();
    expect(await logins()).toEqual([3, 4, 3].map((count) => `banner ${count + 2 * index}`));
  }
});

test("the timer's banner says when it was made, and serves until the timer is late or stops", async () => {
  const { machine, login, setClock } = installed();
  machine.directories("/run/sysstatus-timer");
  expect(await login("--refresh", "60")).toBe("");
  setClock(1065);
  expect(await login()).toMatch(/^banner 1\n\nAs of \w{3} \d+ \w{3} \d\d:\d\d:\d\d UTC$/);
  setClock(1075);
  expect(await login()).toBe("banner 2");

  await login("--refresh", "60");
  fs.rmdirSync(machine.path("/run/sysstatus-timer"));
  setClock(1081);
  expect(await login()).toBe("banner 4");
});

test.each([
  ["fails halfway", (machine) => machine.program("it's", "echo half; exit 1")],
  ["is gone", (machine) => machine.write({ "/bin/it's": null })],
])("when the program %s, the last good banner shows with its age", async (_, damage) => {
  const { machine, login, setClock } = installed();
  await login();
  damage(machine);
  setClock(1000.08 + 600);
  expect(await login()).toBe(
    "banner 1\n\nThis banner is 10 minutes old: sysstatus failed. Try: sudo sysstatus doctor",
  );
});

test("a program that hangs and ignores TERM is killed, and the login goes on", async () => {
  const { machine, login } = installed('trap "" TERM; echo $$ >pid; while :; do sleep 1; done');
  expect(await login()).toBe("sysstatus could not make the banner. Try: sudo sysstatus doctor");
  await expect.poll(() => isAlive(machine.read("/pid"))).toBe(false);
});

const TITLED = `printf '\\033[1mSince %s'"'"'s last login, 3 days ago:\\033[0m\\n' "$SYSSTATUS_LOGIN_UID"`;
const asUser = ({ machine, login }, uid, ...args) => {
  machine.write({ "/proc/self/loginuid": String(uid) });
  return login(...args);
};

test("each user has a stored banner, until a login is recorded that outdates its title", async () => {
  const hook = installed(TITLED);
  const seen = [];
  for (const uid of [1000, 1001, 1000, 1001]) seen.push(await asUser(hook, uid));
  const own = [
    "Since 1000's last login, 3 days ago:\nbanner 1",
    "Since 1001's last login, 3 days ago:\nbanner 2",
  ];
  expect(seen).toEqual([...own, ...own]);
  hook.machine.write({ "/var/log/wtmp": "" });
  expect(await asUser(hook, 1000)).toContain("banner 3");
  hook.machine.write({ "/run/sysstatus/banner": null });
  expect([await asUser(hook, 1001), await asUser(hook, 1000)].join()).toMatch(/banner 4.*banner 5/s);
});

test("records of logins that never answer hold up no login", async () => {
  const hook = installed(TITLED);
  const { machine } = hook;
  await asUser(hook, 1000);
  // This stands in for a look at a dead share.
  machine.program("test", "exec sleep 600").write({
    "/hook": machine.read("/hook").replace("export PATH=", `export PATH=${machine.path("/bin")}:`),
    "/var/log/wtmp": "",
  });
  expect(await asUser(hook, 1000)).toMatch(/\nbanner 1$/);
});

test("the timer's banner is nobody's, and serves everybody", async () => {
  const hook = installed('echo "for <$SYSSTATUS_LOGIN_UID>"');
  await asUser(hook, 1000, "--refresh", "60");
  expect(await asUser(hook, 1001)).toMatch(/^for <>\nbanner 1/);
});

test.each([TITLED, "echo In the last 24 hours:"])("an old banner loses its period: %s", async (program) => {
  const hook = installed(program);
  await asUser(hook, 1000);
  hook.machine.write({ "/bin/it's": null });
  expect(await asUser(hook, 1001)).toMatch(/^Some earlier changes:\nbanner 1\n\n.*doctor$/);
});

test("50 logins at once share one render", async () => {
  const { login } = installed("sleep 0.5");
  expect(await Promise.all(Array.from({ length: 50 }, () => login()))).toEqual(Array(50).fill("banner 1"));
});

test.each([
  ["cannot be made", (machine) => machine.write({ "/run": "a file" })],
  ["is full", (machine) => machine.link("/run/sysstatus/draft", "/dev/full")],
  ["holds rubbish", (machine) => machine.write({ "/run/sysstatus/banner": "x $(y) *\nold" })],
  ["has no clock", (machine) => machine.write({ "/proc/uptime": null })],
])("the banner is not lost when the store %s", async (_, damage) => {
  const { machine, login } = installed();
  damage(machine);
  expect(await login()).toBe("banner 1");
});

const TOOLS = ["timeout", "flock", "cat", "touch", "mv", "mkdir", "date"];
function plantTools(machine) {
  for (const tool of TOOLS) machine.program(tool, `: >${machine.path("/planted")}`);
}

/** Runs the hook after some shell code, which can set limits. */
const loginAfter = (machine, code) =>
  machine.run([], { command: ["/bin/sh", "-c", `${code}; exec /bin/sh ${machine.path("/hook")}`] });

test("the hook takes no tool from PATH, which it hands on to the program", async () => {
  const { machine, login } = installed('echo "$PATH"');
  plantTools(machine);
  await login("--refresh", "60");
  expect(await login()).toContain(`${machine.path("/bin")}\nbanner 1`);
  expect(machine.exists("/planted")).toBe(false);
});

test("short of descriptors, the hook still exits 0 and says what to do", async () => {
  const { code, stdout } = await loginAfter(installed().machine, "ulimit -n 11");
  expect([code, stdout]).toEqual([0, expect.stringMatching(/banner 1|sysstatus doctor/)]);
});

test.each([
  [0, /^\nbanner 1\n$/],
  [600, /^\nbanner 1\n.*10 minutes old/s],
])("unable to fork, the hook shows the banner of %i s ago", async (age, expected) => {
  const { machine, login, setClock } = installed();
  await login();
  setClock(1000.08 + age);
  // Root is exempt from the limit.
  const user = process.getuid() === 0 ? { uid: 65_534, gid: 65_534 } : {};
  for (const path of ["", "/run/sysstatus", "/run/sysstatus/banner", "/run"])
    fs.chmodSync(machine.path(path), 0o755);
  const command = [realTool("prlimit"), "--nproc=0", "/bin/sh", machine.path("/hook")];
  expect(await machine.run([], { command, ...user })).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(expected),
  });
});

const NEEDS_DIRECTORY = "/bin/pwd -P >/dev/null || exit 1";
const DELETE_DIRECTORY = "/bin/mkdir gone; cd gone; /bin/rmdir ../gone";

test("the hook works in a deleted directory", async () => {
  const { stdout } = await loginAfter(installed(NEEDS_DIRECTORY).machine, DELETE_DIRECTORY);
  expect(stdout.trim()).toBe("banner 1");
});

test.each([
  ["takes no tool from PATH", ":", plantTools],
  ["works in a deleted directory", DELETE_DIRECTORY, () => {}],
])("the profile snippet %s", async (_, code, prepare) => {
  const { machine } = installed(NEEDS_DIRECTORY);
  const snippet = profileScript([machine.path("/bin/it's")]).replace("/etc/update-motd.d", machine.root);
  prepare(machine.write({ "/profile": `${code}\n${snippet}` }));
  // script gives the shell a terminal.
  const command = [realTool("script"), "-qec", `/bin/sh -i ${machine.path("/profile")}`, "/dev/null"];
  expect((await machine.run([], { command })).stdout).toContain("banner 1");
  expect(machine.exists("/planted")).toBe(false);
});
