// All inputs are invented.

import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { SETUP_SOURCES } from "../../../src/probes/changes/setup/index.ts";
import { MOST_SNAPSHOT_BYTES } from "../../../src/probes/changes/source.ts";
import { runsSince } from "../../../src/probes/upkeep/packages/runs.ts";
import { Machine } from "../../support/machine.ts";

const ACCOUNTS = {
  "/etc/passwd":
    "root:x:0:0::/root:/bin/sh\nana:x:1000:1000::/home/ana:/bin/sh\nweb:x:33:33::/srv:/sbin/nologin\n",
  "/etc/group": "root:x:0:\nstaff:x:50:ana\n",
};
const ROOTS = "/root/.ssh/authorized_keys";
const ANAS = "/home/ana/.ssh/authorized_keys";
const key = (name) => `ssh-ed25519 AAAA${Buffer.from(`${name}`).toString("base64")} ${name}@laptop\n`;
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** Takes a source's first reading. Each `next` writes some files and compares. */
async function watch(name, files, prepare = () => {}) {
  const machine = new Machine({ ...ACCOUNTS, ...files });
  prepare(machine);
  const source = SETUP_SOURCES.find((each) => each.name === name);
  let [snapshot, after] = [null, Date.now()];
  async function next(written = {}) {
    machine.write(written);
    const time = Date.now();
    const result = await source.compare(machine.host({ uid: 0 }), snapshot, { after, time });
    [snapshot, after] = [result.snapshot, time];
    expect(source.isSnapshot(snapshot)).toBe(true);
    // The kernel's clock for files moves in steps.
    await sleep(20);
    return { ...result, stored: JSON.stringify(snapshot), told: result.found.map(({ message }) => message) };
  }
  expect((await next()).told).toEqual([]);
  return { machine, next };
}

describe("SSH keys", () => {
  test("tells of keys that came, went or got other options, and not of comments or order", async () => {
    const { next } = await watch("keys", { [ROOTS]: key("a") + key("b") });
    expect((await next({ [ROOTS]: `# x\n${key("b")}${key("a").replace("laptop", "pc")}` })).told).toEqual([]);
    const { told, found, stored } = await next({
      [ROOTS]: `command="x ${key("z").trim()}" ${key("a")}${key("c")}`,
    });
    expect(told).toEqual([
      "root has a new SSH key",
      "root has an SSH key with changed options",
      "root lost an SSH key",
    ]);
    expect(found[0].privateDetail).toMatch(/^SHA256:\S{43} c@laptop$/);
    expect(stored).not.toMatch(/laptop|AAAA/);
  });

  test("looks where sshd does, for those who can log in", async () => {
    const { next } = await watch("keys", {
      "/etc/ssh/sshd_config":
        "Include conf.d/*.conf\nAuthorizedKeysFile late\nMatch Group st*\nAuthorizedKeysFile %h/own\n",
      "/etc/ssh/conf.d/a.conf": 'authorizedkeysfile="/keys/%u"\n',
    });
    const unused = [ROOTS, "/root/late", "/root/own", "/keys/ana", "/keys/web"];
    expect((await next(Object.fromEntries(unused.map((path) => [path, key("a")])))).told).toEqual([]);
    expect((await next({ "/keys/root": key("a"), "/home/ana/own": key("a") })).told).toHaveLength(2);
  });

  test.for([
    ["a link", (machine) => machine.link(ANAS, "/other/authorized_keys")],
    [
      "a link on the way",
      (machine) => {
        fs.rmSync(machine.path("/home/ana/.ssh"), { recursive: true });
        machine.link("/home/ana/.ssh", "/other");
      },
    ],
    ["a pipe", (machine) => machine.fifo(ANAS)],
    ["a huge file", (machine) => fs.truncateSync(machine.path(ANAS), 2 ** 30)],
    [
      "an automount",
      (machine) => machine.write({ "/proc/self/mountinfo": "9 1 0:9 / /home rw - autofs x rw\n" }),
    ],
    ["a home that is away", (machine) => fs.rmSync(machine.path("/home/ana"), { recursive: true })],
  ])("%s is a gap, and hides nothing of root's", async ([, spoil]) => {
    const { machine, next } = await watch("keys", { [ANAS]: key("a"), "/other/authorized_keys": key("b") });
    fs.chmodSync(machine.path("/home/ana"), 0o777);
    spoil(machine);
    expect(await next({ [ROOTS]: key("r") })).toMatchObject({
      told: ["root has a new SSH key"],
      gaps: ["the SSH keys of ana could not be read"],
    });
  });

  test("follows the system's own links", async () => {
    const { next } = await watch("keys", {}, (machine) => machine.link("/home", "var/home"));
    expect((await next({ [`/var${ANAS}`]: key("a") })).told).toEqual(["ana has a new SSH key"]);
  });

  test("a user's thousands of keys are one change of that user's", async () => {
    const { next } = await watch("keys", {});
    const { found, stored } = await next({ [ANAS]: many(3000, key).join(""), [ROOTS]: key("r") });
    expect(found.map(({ subject, owner }) => [subject, owner])).toEqual([
      ["root", undefined],
      ["ana", "ana"],
    ]);
    expect(stored.length).toBeLessThan(200);
  });
});

test.for([
  ["$y$j$one$AAA:5", "$y$j$two$BBB:5", ["was changed"]],
  ["$y$j$one$AAA:5", "$y$j$one$BBB:6", ["was changed"]],
  ["$y$j$one$AAA:5", "$y$j$one$AAA:0", []],
  ["$y$j$one$AAA:5", "!$y$j$one$AAA:5", ["was locked"]],
  ["!$y$j$one$AAA:5", "$y$j$one$AAA:5", ["was unlocked"]],
  ["!:5", "$y$j$one$AAA:5", ["was set"]],
  ["*:5", ":5", ["is now empty"]],
  ["*:5", "!*:5", []],
])("a password that goes from %s to %s", async ([old, row, told]) => {
  const { next } = await watch("passwords", { "/etc/shadow": `ana:${old}\n` });
  const result = await next({ "/etc/shadow": `ana:${row}\nnew:!:5\n` });
  expect(result.told).toEqual(told.map((words) => `ana's password ${words}`));
});

test("what is stored of a password does not depend on its hash", async () => {
  const { next } = await watch("passwords", { "/etc/shadow": "ana:$6$salt$AAA:5\n" });
  expect((await next()).stored).toBe((await next({ "/etc/shadow": "ana:$6$salt$BBB:5\n" })).stored);
});

test("sudoers counts rules in the files that sudo reads", async () => {
  const { next } = await watch("sudoers", { "/etc/sudoers": "#includedir sudoers.d\n" });
  expect(
    (await next({ "/etc/sudoers.d/a": "# no rule\n", "/etc/sudoers.d/b.off": "ana ALL=ALL\n" })).told,
  ).toEqual([]);
  expect((await next({ "/etc/sudoers.d/a": "#1000 ALL=ALL\n" })).told).toEqual([
    "sudo rules were added in /etc/sudoers.d/a",
  ]);
});

test("cron jobs are told by name, and a user's huge table hides nothing", async () => {
  const { next } = await watch("cron", { "/usr/sbin/cron": "", "/var/lib/dpkg/info/cron.list": "" });
  const [table, job] = ["/var/spool/cron/crontabs/ana", "@daily backup sesame\n"];
  const added = await next({ [table]: job.repeat(5000) });
  expect(added.found).toMatchObject([{ message: "5000 cron jobs were added for ana", owner: "ana" }]);
  expect(JSON.stringify(added)).not.toContain("sesame");
  expect(await next({ [table]: job.repeat(50_000), "/etc/cron.d/a": "@daily root true\n" })).toMatchObject({
    told: ["a cron job was added in /etc/cron.d/a"],
    gaps: ["the cron jobs of ana could not be read"],
  });
  expect((await next({ [table]: `# note\n${job.repeat(5000)}` })).told).toEqual([]);
});

describe("/etc", () => {
  test("tells of edits, and not of what is rewritten or told elsewhere", async () => {
    const { next } = await watch("etc", { "/etc/a": "1", "/etc/same": "1", "/etc/old/b": "1" });
    const { told } = await next({
      "/etc/a": "2",
      "/etc/a~": "1",
      "/etc/same": "1",
      "/etc/old/b": null,
      "/etc/shadow": "x",
      "/etc/systemd/system/shop.service": "[Service]\n",
      "/etc/systemd/system/shop@.service": "[Service]\n",
      "/etc/resolv.conf": "# Generated by NetworkManager\n",
      "/etc/made": "# Generated by a tool. Do not edit.\n",
      "/etc/managed": "# Generated by Ansible. Do not edit.\n",
    });
    expect(told.sort()).toEqual(["/etc/a was edited", "/etc/managed was added", "/etc/old/b was removed"]);
  });

  test("names only the directory that others may not list, even once it is gone", async () => {
    const { machine, next } = await watch("etc", { "/etc/vpn/ana/key": "1" });
    fs.chmodSync(machine.path("/etc/vpn"), 0o711);
    expect((await next({ "/etc/vpn/ana/key": "2" })).found).toMatchObject([
      { subject: "/etc/vpn", message: "a file in /etc/vpn was edited", privateDetail: "/etc/vpn/ana/key" },
    ]);
    fs.rmSync(machine.path("/etc/vpn"), { recursive: true });
    expect((await next()).told).toEqual(["a file in /etc/vpn was removed"]);
  });

  test("a user's directory can neither flood nor blind", async () => {
    const { machine, next } = await watch("etc", { "/etc/app/a": "", "/etc/z/a": "" });
    fs.chmodSync(machine.path("/etc/app"), 0o777);
    const files = (count) => Object.fromEntries(many(count, (index) => [`/etc/app/${index}/a`, ""]));
    expect((await next(files(50))).told).toEqual(["50 files in /etc/app were added"]);
    const { told, gaps, stored } = await next({ ...files(1000), "/etc/z/a": "1" });
    expect([told, gaps]).toEqual([["/etc/z/a was edited"], ["some files in /etc/app could not be read"]]);
    expect(stored.length).toBeLessThan(MOST_SNAPSHOT_BYTES / 10);
  });

  test("waits for dpkg to finish, and then knows its work", async () => {
    const { machine, next } = await watch("etc", { "/var/lib/dpkg/lock": "", "/etc/own.conf": "1" });
    const line = (text) => `${new Date().toLocaleString("sv")} ${text}\n`;
    const startup = line("startup packages configure");
    const held = `1: POSIX ADVISORY WRITE 9 08:01:${fs.statSync(machine.path("/var/lib/dpkg/lock")).ino} 0 EOF\n`;
    await sleep(20);
    expect((await next({ "/proc/locks": held, "/etc/by-script": "1", "/etc/own.conf": "2" })).told).toEqual(
      [],
    );
    const { told } = await next({
      "/proc/locks": "",
      "/var/lib/dpkg/status": `Conffiles:\n /etc/own.conf ${"0".repeat(32)}\n`,
      "/var/log/dpkg.log": startup + line("status installed a:all 1"),
    });
    expect(told).toEqual(["/etc/own.conf was edited"]);
  });
});

test.for(["dpkg.log", "dpkg.log.1"])(
  "a reinstall does not move the start of an upgrade in %s",
  async (log) => {
    const second = Date.parse("2026-07-15T09:00:00Z");
    const run = (versions) =>
      ["startup archives install", `upgrade tidy:all ${versions}`, "status installed tidy:all 2"]
        .map((text) => `2026-07-15 09:00:00 ${text}\n`)
        .join("");
    const logs = { "/var/log/dpkg.log": run("2 2") };
    logs[`/var/log/${log}`] = run("1 2") + (logs[`/var/log/${log}`] ?? "");
    const list = "/var/lib/dpkg/info/tidy.list";
    const machine = new Machine({ ...logs, [list]: "" });
    const setTime = (path, time) => fs.utimesSync(machine.path(path), time / 1000, time / 1000);
    setTime(list, second + 500);
    for (const path of Object.keys(logs)) setTime(path, second + 750);
    const runs = await runsSince(machine.host(), second - 1000);
    expect(runs.map(({ start }) => start - second)).toEqual([500, 0]);
  },
);
