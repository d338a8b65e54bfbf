import { expect, test } from "vitest";
import * as code from "../../../src/checks/network/resolver.ts";
import { Machine } from "../../support/machine.ts";
import { sampler } from "../../support/sampled.ts";
import { socketTables } from "../../support/sockets.ts";
import { explainedText } from "../../support/why.ts";

const ROUTE = "Iface\tDestination\neth0\t00000000\t010200C0\t0003\t0\t0\t0\t00000000\t0\t0\t0\n";
const conf = (...servers) => ({ "/etc/resolv.conf": servers.map((each) => `nameserver ${each}\n`).join("") });
const machineWith = (files) => new Machine({ "/proc/net/route": ROUTE, ...socketTables("udp"), ...files });
const sixRoute = (device) => ({
  "/proc/net/route": "Iface\n",
  "/proc/net/ipv6_route": `${"0".repeat(32)} 00 ${"0".repeat(32)} 00 ffffffff 00200200       ${device}\n`,
});
const SOCKET = "/run/systemd/resolve/io.systemd.Resolve";
const LISTED_SOCKET = { "/proc/net/unix": `0: 1 ${SOCKET}\n` };
const BY_SOCKET = { "/etc/nsswitch.conf": "hosts: files resolve [!UNAVAIL=return] dns\n" };

async function twice(machine) {
  const check = sampler(machine, code);
  expect((await check.sample()).alerts).toEqual([]);
  return { check, ...(await check.sample()) };
}

test.each([
  ["/etc/resolv.conf is missing", {}],
  ["/etc/resolv.conf is missing", sixRoute("eth0")],
  ["/etc/resolv.conf is missing", BY_SOCKET],
  ["/etc/resolv.conf names no server", { "/etc/resolv.conf": "# nameserver 192.0.2.1\nsearch lan\n" }],
  ["no DNS server listens on 127.0.0.1 or ::1", conf("127.0.0.1", "::1")],
  [
    "no DNS server listens on 127.0.0.53",
    { ...conf("127.0.0.53"), ...socketTables("udp", ["10.0.3.1", 53]) },
  ],
])("%s", async (detail, files) => {
  expect((await twice(machineWith(files))).alerts).toMatchObject([{ id: "resolver:dns", detail }]);
});

test.each([
  ["no network", { "/proc/net/route": "Iface\n" }],
  ["only IPv6's unreachable route", sixRoute("lo")],
  ["a second server elsewhere", conf("127.0.0.1", "192.0.2.1")],
  ["a local server", { ...conf("127.0.0.53"), ...socketTables("udp", ["127.0.0.53", 53]) }],
  ["a server on every address", { ...conf("::1"), ...socketTables("udp", ["::", 53]) }],
  ["no file, and a local server", socketTables("udp", ["0.0.0.0", 53])],
  ["Docker's server", { ...conf("127.0.0.11"), ...socketTables("udp", ["127.0.0.11", 40123]) }],
  ["a host that does without DNS", { "/etc/nsswitch.conf": "hosts: files\n" }],
  ["resolved's socket", { ...BY_SOCKET, ...LISTED_SOCKET, [SOCKET]: "" }],
])("it is silent for %s", async (_, files) => {
  expect((await twice(machineWith(files))).alerts).toEqual([]);
});

test("a link that leads nowhere is explained, and a login sees the fix", async () => {
  const machine = machineWith({}).link("/etc/resolv.conf", "../run/systemd/resolve/stub-resolv.conf");
  const { check, alerts } = await twice(machine);
  expect(alerts[0].detail).toBe("/etc/resolv.conf is a link that leads nowhere");
  expect(await explainedText(machine, "resolver:dns")).toContain(
    "systemd-resolved would write that file, but it is not installed.",
  );
  machine.write(conf("192.0.2.1"));
  expect((await check.login()).alerts).toEqual([]);
});

test("a stopped resolver is one trouble with its unit", async () => {
  const enabled = { "/etc/systemd/system/multi-user.target.wants/unbound.service": "" };
  expect((await twice(machineWith({ ...conf("127.0.0.1"), ...enabled }))).alerts).toMatchObject([
    { sameAs: "unit:unbound.service", next: "systemctl status unbound.service" },
  ]);
});

test("a user's socket that is named like resolved's hides nothing", async () => {
  expect((await twice(machineWith({ ...BY_SOCKET, ...LISTED_SOCKET }))).alerts).toHaveLength(1);
});
