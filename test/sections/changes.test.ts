// All logs here are invented. test/on-host/changes.test.ts reads those that the real tools write.
import fs from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { CHANGE_KINDS } from "../../src/model/change.ts";
import { queryLast } from "../../src/probes/machine/last.ts";
import { panels } from "../../src/sections/changes/view.ts";
import { HEALTHY, Machine, NOW } from "../support/machine.ts";
import { expectHarmless, HOSTILE, show, validConfig } from "../support/sections.ts";
import { boot, logout, record, shutdown, withWtmp } from "../support/wtmp.ts";

const at = (dayAndTime) => `2026-07-${dayAndTime}Z`;
let nextPid = 4_000_000;
const session = (start, user, { tty = "pts/0", from = "192.0.2.1", pid = nextPid++, seconds = 60 } = {}) => [
  record("login", at(start), { user, tty, from, pid }),
  logout(Date.parse(at(start)) + seconds * 1000, tty),
];
const text = (...lines) => `${lines.join("\n")}\n`;
const ANA = session("12T12:00", "ana");
const HTOP = "2026-07-15 10:00:00 install htop:amd64 <none> 3.2.2-2\n";

function hostWith(records = ANA, files = {}, env = { SYSSTATUS_LOGIN_UID: "1000" }) {
  const passwd = text("ana:x:1000:1000::/home/ana:/bin/sh", "ben:x:1001:1001::/home/ben:/bin/sh");
  const machine = withWtmp(new Machine({ ...HEALTHY, "/etc/passwd": passwd, ...files }), records.flat());
  Object.assign(machine.env, { SYSSTATUS_NOW: new Date(NOW).toISOString() }, env);
  for (const file of Object.keys(files)) fs.utimesSync(machine.path(file), NOW / 1000, NOW / 1000);
  return machine;
}
const changes = (machine, config = { changes: {} }) => show(machine.host(), config);
const messages = async (machine) => (await changes(machine)).data.events.map(({ message }) => message);

test("shows nothing when nothing happened", async () => {
  expect(await changes(hostWith())).toMatchObject({ text: "", data: { user: "ana", events: [] } });
});

test("sums up reboots, packages and other people's logins", async () => {
  const newKernel = record("boot", at("14T04:10"), { user: "reboot", from: "6.1.1" });
  const records = [
    boot(at("01T00:00")),
    ANA,
    shutdown(at("14T04:09")),
    newKernel,
    session("15T09:00", "ben"),
  ];
  const upgrades = ["libssl3", "openssl", "nginx", "curl"].map(
    (name) => `2026-07-13 06:00:00 upgrade ${name}:amd64 1.9 1.10`,
  );
  expect((await changes(hostWith(records, { "/var/log/dpkg.log": text(...upgrades) + HTOP }))).lines).toEqual(
    [
      "Since ana's last login, 3 days ago:",
      "    Reboot.....: Tue 14 Jul 04:10, clean, from kernel 6.1.0 to 6.1.1",
      "    Packages...: 4 upgraded (openssl, nginx, curl, …), 1 installed (htop)",
      "    Logins.....: ben from 192.0.2.1",
    ],
  );
});

test("a boot that follows no shutdown is unclean", async () => {
  const machine = hostWith([boot(at("01T00:00")), ANA, boot(at("14T04:10"))]);
  expect(await messages(machine)).toEqual([
    "the host rebooted with no shutdown on record, into kernel 6.1.0",
  ]);
});

const SHELL = { USER: "root", SSH_CONNECTION: "x" };
test.each([
  ["the hook", { SYSSTATUS_LOGIN_UID: "1000" }, "ana"],
  ["a command over SSH, under sudo", SHELL, "ana"],
  ["a first login", { SYSSTATUS_LOGIN_UID: "1001" }, null],
  ["an unknown login", { SYSSTATUS_LOGIN_UID: "4294967295" }, null],
  ["the timer", { ...SHELL, SYSSTATUS_LOGIN_UID: "" }, null],
  ["a hook that names no user", { XDG_CONFIG_HOME: "" }, null],
  ["cron", { LOGNAME: "ana" }, null],
])("the title for %s", async (_, env, user) => {
  const machine = hostWith(ANA, { "/var/log/dpkg.log": HTOP, "/proc/self/loginuid": "1000" }, env);
  const { lines } = await changes(machine, { changes: { cache_seconds: 60 } });
  expect(lines[0]).toBe(user ? "Since ana's last login, 3 days ago:" : "In the last 24 hours:");
  expect(machine.cacheFiles()).toEqual([]);
});

test("tmux windows, a script's terminals and logins in the future move nothing", async () => {
  const tasks = ["00", "02", "04"].map((second) =>
    session(`14T08:00:${second}`, "ana", { pid: 77, seconds: 1 }),
  );
  const records = [
    ANA,
    session("13T08:00", "ana", { from: "tmux(81).%0" }),
    ...tasks,
    session("20T08:00", "ana"),
  ];
  expect((await changes(hostWith(records))).data.since).toBe(Date.parse(at("12T12:00")));
});

test("a login counts although another user's script had its terminal in the same second", async () => {
  const tasks = ["00", "02"].map((second) => session(`14T08:00:${second}`, "ben", { pid: 77, seconds: 0 }));
  const records = [ANA, ...tasks, session("14T08:00:02", "ana")];
  expect((await changes(hostWith(records))).data.since).toBe(Date.parse(at("14T08:00:02")));
});

test("a login from ::1 is no window of a desktop", async () => {
  const records = [
    ANA,
    session("13T08:00", "ana", { from: "::1" }),
    session("13T09:00", "ana", { from: ":0" }),
  ];
  expect((await changes(hostWith(records))).data.since).toBe(Date.parse(at("13T08:00")));
});

test("the last login is found behind a thousand others", async () => {
  const others = Array.from({ length: 1100 }, () => session("14T08:00", "ben"));
  expect((await changes(hostWith([ANA, ...others]))).lines).toEqual([
    "Since ana's last login, 3 days ago:",
    "    Logins...: ben from 192.0.2.1 (1000+ times)",
  ]);
});

test("honours hide_addresses on last_login", async () => {
  const machine = hostWith([ANA, session("15T09:00", "ben")]);
  const shown = await changes(machine, { changes: {}, last_login: { hide_addresses: true } });
  expect(shown.text).toMatch(/ana +pts\/0.*Logins\.+: ben\n/s);
  expect(JSON.stringify(shown.report)).not.toContain("192.0.2.1");
});

test("those who ask together share one run of last, and whoever comes late misses no row", async () => {
  const machine = hostWith([ANA, session("14T09:00", "ben"), session("15T09:00", "carla")]);
  machine.program("last", `echo >>${machine.path("/runs")}\n${machine.read("/bin/last")}`);
  const host = machine.host();
  const newest = async (count) => {
    const users = [];
    await queryLast(host, { users: null, filter: null, take: ({ user }) => users.push(user) < count });
    return users.join();
  };
  expect(await Promise.all([newest(1), newest(2)])).toEqual(["carla", "carla,ben"]);
  expect(machine.read("/runs")).toBe("\n");
  expect(await newest(3)).toBe("carla,ben,ana");
});

test("a banner with both changes and logins runs last once, whatever stands between them", async () => {
  const machine = hostWith([ANA, session("14T09:00", "ben"), session("15T09:00", "ana")]);
  machine.program("last", `echo >>${machine.path("/runs")}\n${machine.read("/bin/last")}`);
  machine.config({ changes: {}, general_info: {}, services: {}, last_login: {} });
  const { stdout } = await machine.run(["--timeout", "20000"]);
  expect(stdout).toMatch(/^Logins:.*ana.*ben.*ana/ms);
  expect(machine.read("/runs")).toBe("\n");
});

test.each([
  [
    "dpkg.log",
    [
      "2026-07-11 10:00:00 install early:all <none> 1",
      "2026-07-13 10:00:00 upgrade a:amd64 2.0-1 2.0~rc1-1",
      "2026-07-13 10:00:01 upgrade b:amd64 9.1 1:1.0",
      "2026-07-13 10:00:01 upgrade c:amd64 1-1 1-1+deb12u1",
      "2026-07-13 10:00:02 install failed:all <none> 1",
      "2026-07-13 10:00:02 status not-installed failed:all <none>",
      "2026-07-13 10:00:03 remove d:all 3 <none>",
      "2026-07-13 10:00:03 status config-files d:all 3",
      "2026-07-13 10:00:03 purge d:all 3 <none>",
    ],
    [
      "a was downgraded from 2.0-1 to 2.0~rc1-1",
      "b was upgraded from 9.1 to 1:1.0",
      "c was upgraded from 1-1 to 1-1+deb12u1",
      "d 3 was removed",
    ],
  ],
  [
    "dnf.rpm.log",
    [
      "2026-07-13T10:00:00+0200 SUBDEBUG Upgrade: openssl-libs-1:3.0.7-2.el9.x86_64",
      "2026-07-13T10:00:01+0200 SUBDEBUG Upgraded: openssl-libs-1:3.0.7-1.el9.x86_64",
    ],
    ["openssl-libs 1:3.0.7-2.el9 was upgraded"],
  ],
  ["zypp/history", ["2026-07-13 10:00:00|remove |vim|9.1-1|x86_64|root@a|"], ["vim 9.1-1 was removed"]],
  [
    "pacman.log",
    ["[2026-07-13T10:00:00+0000] [ALPM] upgraded a (1-1 -> 2-1)"],
    ["a was upgraded from 1-1 to 2-1"],
  ],
  [
    "apk.log",
    [
      "Running `apk add early` at 2026-07-11 10:00:00",
      "(1/1) Installing early (1-r0)",
      "Running `apk upgrade` at 2026-07-13 10:00:00",
      "( 1/10) Upgrading musl (1.2-r0 -> 1.2-r1)",
      "( 2/10) Purging b@edge (2-r0)",
    ],
    ["musl was upgraded from 1.2-r0 to 1.2-r1", "b 2-r0 was removed"],
  ],
])("reads %s", async (log, lines, expected) => {
  expect(await messages(hostWith(ANA, { [`/var/log/${log}`]: text(...lines) }))).toEqual(expected);
});

test("goes on into rotated logs, and says where it cannot", async () => {
  const machine = hostWith(ANA, {
    "/var/log/dpkg.log": "",
    "/var/log/dpkg.log.1": HTOP,
    "/var/log/dpkg.log.2.gz": gzipSync("2026-07-13 10:00:00 remove nano:amd64 7.2 <none>\n"),
    "/var/log/dpkg.log.3.gz": "rubbish",
  });
  const { lines, data } = await changes(machine);
  expect(lines[1]).toBe("    Packages...: at least 1 installed, 1 removed; log read in part");
  expect(data.gaps[0].reason).toMatch(/^\/var\/log\/dpkg.log.3.gz cannot be read/);
});

test("a login reads only the end of a long log, and the command all of it", async () => {
  const filler = "2026-07-14 10:00:00 status unpacked filler:amd64 1.0\n".repeat(50_000);
  const machine = hostWith(ANA, { "/var/log/dpkg.log": HTOP + filler });
  expect((await changes(machine)).lines[1]).toContain("unknown: /var/log/dpkg.log is too long to read whole");
  expect((await machine.run(["changes"])).stdout).toContain(
    "Wed 15 Jul 10:00  Packages   htop 3.2.2-2 was installed",
  );
});

test("a log that is older than the reference is not opened", async () => {
  const machine = hostWith(ANA, { "/var/log/dpkg.log": HTOP });
  fs.utimesSync(machine.path("/var/log/dpkg.log"), 1000, 1000);
  expect(await messages(machine)).toEqual([]);
});

test("says so when apk has changed packages and has no log", async () => {
  const { lines } = await changes(hostWith(ANA, { "/lib/apk/db/installed": "" }));
  expect(lines[1]).toBe("    Packages...: unknown: apk changed some, and keeps no log");
});

test("eight kinds take six rows", () => {
  const events = CHANGE_KINDS.map((kind) => ({ kind, time: NOW, subject: "a", message: "a", action: "b" }));
  const { display, sections } = validConfig({ changes: {} });
  const context = { display, now: NOW, options: sections.changes };
  const [{ rows }] = panels({ since: 0, user: null, events, gaps: [] }, context)[0].blocks;
  expect(rows.map(({ key }) => key)).toEqual(["Access", "Reboot", "Edited", "Cron", "OOM kills", "Also"]);
  expect(rows[5].value[0]).toBe("units, listening, services, errors, …");
});

test("importance decides what a row names, and a user's events come after the system's", () => {
  const event = (kind, message, more = {}) => ({ kind, time: NOW, subject: message, message, ...more });
  const events = [
    event("account", "toor was added, and has uid 0", { importance: 2 }),
    ...["deploy", "builder", "watcher"].map((name) => event("account", `${name} was added`)),
    event("port", "port 80 is no longer only on localhost (nginx)", { importance: 1 }),
    event("port", "port 8000 is new (python3)", { importance: 1, isByUser: true }),
    event("port", "port 6379 is new on localhost (redis)", { importance: -1 }),
    event("cron", "ana's cron jobs changed", { isByUser: true }),
    ...["/etc/hosts", "/etc/fstab", "/etc/hosts"].map((path) => event("edit", path)),
  ];
  const { display, sections } = validConfig({ changes: {} });
  const context = { display, now: NOW, options: sections.changes };
  const [{ rows }] = panels({ since: 0, user: null, events, gaps: [], shortfall: "limit" }, context)[0]
    .blocks;
  expect(rows.map(({ key, value }) => [key, [value].flat()[0]])).toEqual([
    ["Access", "toor was added, and has uid 0; watcher was added; and 2 more"],
    ["Edited", "/etc/hosts, /etc/fstab"],
    ["Listening", "port 80 is no longer only on localhost (nginx); and 2 more"],
    ["Cron", "ana's cron jobs changed"],
    ["Also", "some may be missing"],
  ]);
});

test("the command takes a period, prints JSON, and cleans outside text", async () => {
  const machine = hostWith([session("10T09:00", "ben"), ANA], {
    "/var/log/dpkg.log": `2026-07-01 10:00:00 install ${HOSTILE.replace("\r", "")} <none> 1\n`,
  });
  expect(JSON.parse((await machine.run(["changes", "--since", "7d", "--json"])).stdout)).toEqual({
    since: "2026-07-08T18:00:00Z",
    user: null,
    events: [
      { kind: "login", time: at("10T09:00:00"), subject: "ben", message: "ben logged in from 192.0.2.1" },
    ],
    incomplete: [{ source: "samples", reason: "no sample has run yet" }],
  });
  const { stdout } = await machine.run(["changes", "--since", "2026-06-01"]);
  expect(stdout).toContain("was installed");
  expectHarmless(stdout);
  for (const since of ["soon", "7", "tomorrow"])
    expect(await machine.run(["changes", "--since", since])).toMatchObject({ code: 2, stdout: "" });
});
