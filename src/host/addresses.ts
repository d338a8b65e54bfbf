import type { Host } from "./host.ts";

/** Addresses with their prefix lengths, by interface. Those that are temporary or for one link are left out. */
export type Addresses = Map<string, string[]>;

const LINK_LOCAL = /^(?:fe80:|169\.254\.)/;

function parseIp(output: string): Addresses {
  const addresses: Addresses = new Map();
  for (const [, name = "", address = "", rest = ""] of output.matchAll(
    /^\d+: ([^\s@]+)\S* +inet6? (\S+)(.*)$/gm,
  )) {
    // BusyBox calls a temporary address secondary.
    const isPassing =
      address.includes(":") && / (?:temporary|secondary|deprecated|tentative|dadfailed)\b/.test(rest);
    if (isPassing || LINK_LOCAL.test(address)) continue;
    const known = addresses.get(name) ?? [];
    addresses.set(name, known);
    known.push(address);
  }
  return addresses;
}

/** Node lists only interfaces that are up, and an alias such as eth0:1 as one of its own. */
async function fromNode(): Promise<Addresses> {
  const { networkInterfaces } = await import("node:os");
  const addresses: Addresses = new Map();
  for (const [label, entries = []] of Object.entries(networkInterfaces())) {
    const [name = label] = label.split(":");
    const usable = entries.flatMap(({ cidr, address }) =>
      LINK_LOCAL.test(address) ? [] : (cidr ?? address),
    );
    addresses.set(name, [...(addresses.get(name) ?? []), ...usable]);
  }
  return addresses;
}

/** The kernel answers under a lock that a stuck driver can hold, so `ip` asks where there is one. */
export async function readAddresses(host: Host): Promise<Addresses> {
  if (host.findProgram("ip"))
    return parseIp(await host.output("ip", ["-o", "address", "show"], { maxBytes: 16 * 1024 * 1024 }));
  return host.files.root === "" ? fromNode() : new Map();
}
