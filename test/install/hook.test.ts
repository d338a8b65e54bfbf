import fs from "node:fs";
import { expect, test } from "vitest";
import { hookScript, programIn } from "../../src/install/scripts.ts";
import { isAlive, Machine } from "../support/machine.ts";

const CONFIG = "/etc/sysstatus/config.jsonc";

/** The real hook in a directory of its own, with a clock that the test sets and a program that counts. */
function installed(program = "") {
  const machine = new Machine().tools("timeout", "flock", "touch", "mv", "mkdir", "date");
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
    "This banner is 10 minutes old: sysstatus failed. Try: sudo sysstatus doctor\n\nbanner 1",
  );
});

test("a program that hangs and ignores TERM is killed, and the login goes on", async () => {
  const { machine, login } = installed('trap "" TERM; echo $$ >pid; while :; do sleep 1; done');
  expect(await login()).toBe("sysstatus could not make the banner. Try: sudo sysstatus doctor");
  await expect.poll(() => isAlive(machine.read("/pid"))).toBe(false);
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
