import fs from "node:fs";
import { expect, test } from "vitest";
import { findManager } from "../../src/probes/upkeep/packages/managers.ts";
import { pendingPackages } from "../../src/probes/upkeep/packages/pending.ts";
import { Machine, NOW } from "../support/machine.ts";
import { sgr, show } from "../support/sections.ts";

const LIVE = { updates: { cache_seconds: 0 } };
const prints = (text, code = 0) => `echo "$*" >>"\${0%/*}/../asked"; cat <<'END'\n${text}\nEND\nexit ${code}`;

const APT = `The following upgrades have been deferred due to phasing:
  systemd
Inst libssl3 [3.0.11-1] (3.0.15-1 Debian:12.8/stable, Debian-Security:12/stable-security [amd64]) []
Inst curl [8.5.0-2] (8.5.0-3 Ubuntu:24.04/noble-updates, Ubuntu:24.04/noble-security [amd64])
Inst debian-security-support [1] (2 Debian:12.8/stable [all])
Inst linux-image-6.1.0-28-amd64 (6.1.119-1 Debian-Security:12/stable-security [amd64])
Remv old [1]
Conf libssl3 (3.0.15-1 Debian-Security:12/stable-security [amd64])`;

function debian(output = APT) {
  const files = { "/var/lib/dpkg/status": "", "/var/lib/apt/lists/x_Packages.lz4": "" };
  return new Machine(files).program("apt-get", prints(output));
}

test("apt: upgrades count, new dependencies and phased updates do not", async () => {
  const machine = debian();
  const { data, alerts, coloured } = await show(machine.host(), LIVE);
  expect(data).toMatchObject({ manager: "apt", pending: 3, security: 2 });
  expect(alerts).toEqual(["warning: 2 security updates are pending"]);
  expect(coloured).toContain(`${sgr(36, "3")} pending, ${sgr(33, "2")} for security`);
  expect(machine.read("/asked")).toMatch(/^-s /);
});

test("without package lists the answer is unknown, not 0", async () => {
  const machine = debian("0 upgraded");
  expect((await show(machine.host(), LIVE)).lines).toEqual(["Updates:", "    0 pending"]);
  machine.write({ "/var/lib/apt/lists/x_Packages.lz4": null });
  expect((await show(machine.host(), LIVE)).reason).toBe("there are no package lists; run apt update");
});

const ORDINARY =
  "Inst a [1] (3 Ubuntu:24.04/noble-updates [all])\nInst b [2] (3 Ubuntu:24.04/noble-updates [all])";
const SECURITY_LIST = { "/var/lib/apt/lists/x_dists_noble-security_InRelease": "" };

test("apt: a fix counts behind a later version, but not once it is installed", async () => {
  const version = (number, suite, mark = "   ") =>
    ` ${mark} ${number} 500\n        500 http://x/ubuntu noble${suite}/main amd64 Packages\n`;
  const policy = `a:\n${version(3, "-updates")}${version(2, "-security")}${version(1, "", "***")}b:\n${version(3, "-updates")}${version(2, "-security", "***")}`;
  const host = debian(ORDINARY).write(SECURITY_LIST).program("apt-cache", prints(policy)).host();
  expect(await pendingPackages(host, findManager(host, "auto"))).toEqual([
    { name: "a", installed: "1", available: "3", security: true },
    { name: "b", installed: "2", available: "3", security: false },
  ]);
});

test("apt: without a security suite the number of security updates is unknown", async () => {
  const machine = debian(ORDINARY);
  expect((await show(machine.host(), LIVE)).data.security).toBeNull();
  expect((await show(machine.write(SECURITY_LIST).host(), LIVE)).data.security).toBe(0);
});

test("apt: packages that were left half installed are an alert", async () => {
  const { alerts } = await show(debian("2 not fully installed or removed.").host(), LIVE);
  expect(alerts).toEqual(["warning: 2 packages are not fully installed or removed"]);
});

test.each([
  ["epel", null],
  ["baseos", 0],
])(
  "dnf: with advisories from %s alone, an update from baseos gives %s for security",
  async (repository, security) => {
    const machine = new Machine({ [`/var/cache/dnf/${repository}-0a1b/repodata/2c-updateinfo.xml.gz`]: "" });
    machine.program(
      "dnf",
      `case $* in *--security*) exit;; esac\n${prints("bash.x86_64  5.2-3  baseos", 100)}`,
    );
    expect((await show(machine.host(), LIVE)).data).toMatchObject({ pending: 1, security });
  },
);

test("on SUSE zypper is asked, not its apt-get wrapper or dnf", async () => {
  const machine = new Machine({
    "/etc/os-release": "ID=opensuse-leap",
    "/usr/lib/sysimage/rpm/Packages.db": "",
  });
  machine.program("apt-get", "exit 2");
  expect((await show(machine.host(), LIVE)).reason).toBe("there is no apt, dnf, zypper, pacman or apk");
  machine.program("dnf", "exit 2").program("zypper", "exit 2");
  expect((await show(machine.host(), LIVE)).reason).toBe("there are no package lists; run zypper refresh");
});

test("apk: lists are also found in a local cache", async () => {
  const machine = new Machine({ "/etc/apk/cache/APKINDEX.1.tar.gz": "" }).program("apk", prints(""));
  expect((await show(machine.host(), LIVE)).data.pending).toBe(0);
});

test("old package lists are pointed out", async () => {
  const machine = debian("");
  fs.utimesSync(machine.path("/var/lib/apt/lists"), 0, NOW / 1000 - 40 * 86_400);
  expect((await show(machine.host(), LIVE)).text).toContain("the package lists last changed 40 days ago");
});

test("dnf: wrapped names and replacements count, what they replace does not, and only the cache is read", async () => {
  const all = `\nbash.x86_64   5.2-3.el9   baseos\na-very-long-name.noarch\n       2:1.0-1.el9   appstream\nObsoleting Packages\nnew.noarch  2-1  baseos\n    old.noarch  1-1  @baseos`;
  const machine = new Machine().program(
    "dnf",
    `case $* in *--security*) ${prints("bash.x86_64  5.2-3.el9  baseos", 100)};; esac\n${prints(all, 100)}`,
  );
  expect((await show(machine.host(), LIVE)).data).toMatchObject({ manager: "dnf", pending: 3, security: 1 });
  expect(machine.read("/asked").match(/--cacheonly/g)).toHaveLength(2);
});

test.each([
  ["pacman", "linux 6.1-1 -> 6.2-1\nvim 9-1 -> 9-2 [ignored]\nzsh 5-1 -> 5-2", "-Qu"],
  ["apk", "Installed:     Available:\nmusl-1.2.4-r1   < 1.2.4-r2 \nzlib-1.3-r0 < 1.3.1-r0", "--no-network"],
])("%s cannot tell security updates apart", async (manager, output, flag) => {
  const machine = new Machine().program(manager, prints(output));
  const { data, lines, alerts } = await show(machine.host(), LIVE);
  expect(data).toMatchObject({ manager, pending: 2, security: null });
  expect([lines[1], alerts]).toEqual(["    2 pending", []]);
  expect(machine.read("/asked")).toContain(flag);
});

test("the manager with a database is asked, and its complaint is passed on", async () => {
  const machine = new Machine({ "/var/lib/pacman/local/x": "" })
    .program("apt-get", prints(APT))
    .program("pacman", "echo 'error: database is locked' >&2; exit 1");
  expect((await show(machine.host(), LIVE)).reason).toBe("error: database is locked");
});

test("a count that is older than the package database is not shown", async () => {
  const machine = debian().config({ updates: {} });
  expect((await machine.run()).stdout).toContain("3 pending");
  await machine.settled();
  machine.program("apt-get", prints("")).write({ "/var/lib/dpkg/status": "upgraded" });
  expect((await machine.run(["--motd", "--pipe"])).stdout).toBe(
    "Updates:\n    being checked in the background\n",
  );
  await machine.settled();
  expect((await machine.run(["-m", "{updates.pending}{?updates.security}!{?}"])).stdout).toBe("0\n");
});

test("a count that is older than the package lists shows its age, and is refreshed", async () => {
  const machine = debian().config({ updates: {} });
  await machine.run();
  await machine.settled();
  machine.program("apt-get", prints("")).write({ "/var/lib/apt/lists/y_Packages": "" });
  expect((await machine.run()).stdout).toMatch(/3 pending.*\n {4}\(as of \d+ seconds? ago\)/);
  await machine.settled();
  expect((await machine.run()).stdout).toBe("Updates:\n    0 pending\n");
});
