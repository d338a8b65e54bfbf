import { expect, test } from "vitest";
import { Machine } from "../support/machine.ts";
import { sgr, show } from "../support/sections.ts";

const ADDRESSES = [
  ["lo", "inet 127.0.0.1/8 scope host lo"],
  ["eth1", "inet 192.0.2.7/24 brd 192.0.2.255 scope global eth1"],
  ["eth1", "inet6 2001:db8::9/64 scope global temporary dynamic"],
  ["eth1", "inet6 2001:db8::7/64 scope global dynamic mngtmpaddr"],
  ["eth1", "inet6 2001:db8::8/64 scope global secondary dynamic"],
  ["eth0", "inet 169.254.3.4/16 scope link eth0"],
  ["eth1", "inet6 fe80::1/64 scope link"],
  ["eth2", "inet 198.51.100.2/24 scope global eth2"],
  ["vmbr0", "inet 10.0.0.2/24 scope global deprecated vmbr0"],
  ["docker0", "inet 172.17.0.1/16 scope global docker0"],
  ["mybridge", "inet 172.30.0.1/16 scope global mybridge"],
  ["veth12ab", "inet 172.17.0.9/16 scope global veth12ab"],
  ["wg0", "inet 10.8.0.1 peer 10.8.0.2/32 scope global wg0"],
];
const STATES = { eth0: "up", eth1: "up", eth2: "down", vmbr0: "up", wg0: "unknown" };

function server() {
  const names = new Set(["eth0", ...ADDRESSES.map(([name]) => name)]);
  const output = ADDRESSES.map(
    ([name, rest], index) => `${index}: ${name}    ${rest} \\       valid_lft forever`,
  );
  return new Machine({
    "/proc/net/dev": `Inter-| Receive\n face |bytes\n${[...names].map((name) => `  ${name}: 1 2 3\n`).join("")}`,
    ...Object.fromEntries(
      Object.entries(STATES).map(([name, state]) => [`/sys/class/net/${name}/operstate`, state]),
    ),
  })
    .directories("/sys/class/net/vmbr0/bridge", "/sys/class/net/vmbr0/brif/eth0")
    .directories("/sys/class/net/mybridge/bridge", "/sys/class/net/mybridge/brif/veth12ab")
    .program("ip", `cat <<'END'\n${output.join("\n")}\nEND`);
}

test("real interfaces show their lasting addresses, and noise does not", async () => {
  const { lines, alerts, coloured, data } = await show(server().host(), { network: {} });
  expect(lines.slice(1)).toEqual([
    "    eth1....: 192.0.2.7/24, 2001:db8::7/64",
    "    eth2....: down, 198.51.100.2/24",
    "    vmbr0...: 10.0.0.2/24",
    "    wg0.....: 10.8.0.1",
  ]);
  expect(coloured).toContain(sgr(33, "down, 198.51.100.2/24"));
  expect(data[0]).toEqual({ name: "eth1", state: "up", ipv4: ["192.0.2.7/24"], ipv6: ["2001:db8::7/64"] });
  expect(alerts).toEqual([]);
});

test("interfaces that the config names must work", async () => {
  const { alerts } = await show(server().host(), {
    network: { interfaces: ["eth*", "tun0", "ppp*", "docker0"] },
  });
  expect(alerts).toEqual([
    "warning: interface eth0 has no address",
    "warning: interface eth2 is down",
    "warning: interface tun0 is missing",
  ]);
});

test("fields reach any interface", async () => {
  const { text } = await show(server().host(), { layout: ["{network.ipv4} {network.ipv4@docker0}"] });
  expect(text).toBe("192.0.2.7 172.17.0.1\n");
});

test("a kernel that does not answer is a time-out", async () => {
  const machine = server().program("ip", "sleep 600");
  expect((await show(machine.host({ timeoutMs: 200 }), { network: {} })).status).toBe("timeout");
});
