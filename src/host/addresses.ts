import { groupBy } from "../util/lists.ts";
import type { Host } from "./host.ts";

/** Addresses with their prefix lengths, by interface. Those that are temporary or for one link are left out. */
export type Addresses = Map<string, string[]>;

interface AddressDetails {
  link: string;
  address: string;
  /** It has a lifetime, as a lease does. Without `ip` to tell, any may have one. */
  isDynamic: boolean;
}

const LINK_LOCAL = /^(?:fe80:|169\.254\.)/;

function parseIp(output: string): AddressDetails[] {
  const rows = output.matchAll(/^\d+: ([^\s@]+)\S* +inet6? (\S+)(.*)$/gm);
  return [...rows].flatMap(([, link = "", address = "", rest = ""]) => {
    // BusyBox calls a temporary address secondary.
    const isPassing =
      address.includes(":") && / (?:temporary|secondary|deprecated|tentative|dadfailed)\b/.test(rest);
    return isPassing || LINK_LOCAL.test(address) ? [] : { link, address, isDynamic: / dynamic\b/.test(rest) };
  });
}

/** Node lists only interfaces that are up, and an alias such as eth0:1 as one of its own. */
async function fromNode(): Promise<AddressDetails[]> {
  const { networkInterfaces } = await import("node:os");
  return Object.entries(networkInterfaces()).flatMap(([label, entries = []]) => {
    const [link = label] = label.split(":");
    return entries.flatMap(({ cidr, address }) =>
      LINK_LOCAL.test(address) ? [] : { link, address: cidr ?? address, isDynamic: true },
    );
  });
}

/** The kernel answers under a lock that a stuck driver can hold, so `ip` asks where there is one. */
export async function readAddressDetails(host: Host): Promise<AddressDetails[]> {
  if (host.findProgram("ip"))
    return parseIp(await host.output("ip", ["-o", "address", "show"], { maxBytes: 16 * 1024 * 1024 }));
  return host.files.root === "" ? fromNode() : [];
}

export async function readAddresses(host: Host): Promise<Addresses> {
  const byLink = groupBy(await readAddressDetails(host), ({ link }) => link);
  return new Map([...byLink].map(([link, all]) => [link, all.map(({ address }) => address)]));
}
