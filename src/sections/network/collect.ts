import { readAddresses } from "../../host/addresses.ts";
import { Absent } from "../../host/errors.ts";
import { type Host, requireLinux } from "../../host/host.ts";
import { interfaceCounters } from "../../probes/network/counters.ts";
import { isRealInterface, linkState } from "../../probes/network/interfaces.ts";
import { naturalOrder } from "../../util/lists.ts";
import { wildcardMatcher } from "../../util/wildcard.ts";
import type { NetworkOptions } from "./options.ts";

export interface Interface {
  name: string;
  state: "up" | "down" | "missing" | null;
  /** With their prefix lengths. */
  ipv4: string[];
  ipv6: string[];
}

export const refresh = "network";

export async function collect(
  host: Host,
  { interfaces: wanted, ipv6 }: NetworkOptions,
): Promise<Interface[]> {
  requireLinux(host);
  const { files } = host;
  if (!files.exists("/proc/net/dev")) throw new Absent("cannot read /proc/net/dev");
  const existing = [...interfaceCounters(files).keys()].sort(naturalOrder);
  const matching = async (pattern: string) =>
    /[*?]/.test(pattern) ? existing.filter(await wildcardMatcher([pattern])) : pattern.replace(/:.*/, "");
  const names = wanted
    ? (await Promise.all(wanted.map(matching))).flat()
    : existing.filter((name) => isRealInterface(files, name));
  if (names.length === 0) return [];

  const addresses = await readAddresses(host);
  const interfaces = [...new Set(names)].map((name): Interface => {
    const own = addresses.get(name) ?? [];
    return {
      name,
      state: existing.includes(name) ? linkState(files, name) : "missing",
      ipv4: own.filter((address) => !address.includes(":")),
      ipv6: own.filter((address) => ipv6 && address.includes(":")),
    };
  });
  return wanted ? interfaces : interfaces.filter((each) => each.ipv4.length + each.ipv6.length > 0);
}
