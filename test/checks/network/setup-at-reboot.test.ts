import { expect, test } from "vitest";
import { networkAtReboot } from "../../../src/checks/network/setup-at-reboot.ts";
import { HEALTHY, Machine } from "../../support/machine.ts";

// All inputs here are invented.
function outlook(files, address = "inet 192.0.2.10/24 scope global eth0") {
  const machine = new Machine({ ...HEALTHY, "/proc/net/route": "", ...files });
  machine.program("ip", `echo '2: eth0    ${address}'`);
  return networkAtReboot(machine.host());
}
const idsOf = async (...args) => (await outlook(...args)).findings.map(({ id }) => id);

const CONFIGS = {
  "/etc/network/interfaces": "auto eth0\niface eth0 inet static\n  address 192.0.2.10/24\n",
  "/etc/systemd/network/a.network": "[Match]\nName=e*\n[Network]\nAddress=192.0.2.10/24\n",
  "/etc/NetworkManager/system-connections/a": "[connection]\n[ipv4]\naddress1=192.0.2.10/24,192.0.2.1\n",
  "/etc/netplan/a.yaml": "network:\n  ethernets:\n    eth0:\n      addresses: [192.0.2.10/24]\n",
};

test.each(Object.entries(CONFIGS))("%s brings back its own address, and no other", async (path, text) => {
  expect(await outlook({ [path]: text })).toEqual({ findings: [] });
  expect(await idsOf({ [path]: text.replace(".10/", ".100/") })).toEqual(["at-reboot:address:192.0.2.10"]);
});

test.each([
  ["a stanza without auto", "iface eth0 inet static\n  address 192.0.2.10\n"],
  ["a comment", "auto eth0\niface eth0 inet dhcp\n#  address 192.0.2.10\n"],
])("%s brings nothing back", async (_, text) => {
  expect(await idsOf({ "/etc/network/interfaces": text })).toEqual(["at-reboot:address:192.0.2.10"]);
});

test("a lease, and an IPv6 address in another spelling, come back", async () => {
  const files = { "/etc/systemd/network/a.network": "[Match]\n[Network]\nAddress=2001:DB8:0:0::0001/64\n" };
  expect(await idsOf(files, "inet 192.0.2.7/24 scope global dynamic eth0")).toEqual([]);
  expect(await idsOf(files, "inet6 2001:db8::1/64 scope global")).toEqual([]);
});

test("a bond that no config names would be gone", async () => {
  const files = {
    ...CONFIGS,
    "/proc/net/bonding/bond0": "Bonding Mode: x\nSlave Interface: eth1\nMII Status: up\n",
  };
  expect(await idsOf(files)).toEqual(["at-reboot:bond:bond0"]);
  expect(await idsOf({ ...files, "/etc/systemd/network/b.netdev": "[NetDev]\nName=bond0\n" })).toEqual([]);
});

test("without a known manager the network is not judged", async () => {
  expect(await outlook({})).toEqual({ findings: [], unknowable: [expect.stringContaining("the network")] });
});
