import { readAddresses } from "../../host/addresses.ts";
import { Absent } from "../../host/errors.ts";
import type { SystemFiles } from "../../host/files.ts";
import { type Host, requireLinux } from "../../host/host.ts";
import { isVirtualInterface } from "../../probes/interfaces.ts";
import { naturalOrder } from "../../util/lists.ts";
import { wildcardMatcher } from "../../util/wildcard.ts";
import type { NetworkOptions } from "./index.ts";

export interface Interface {
  name: string;
  state: "up" | "down" | "missing" | null;
  /** With their prefix lengths. */
  ipv4: string[];
  ipv6: string[];
}

/** A bridge is real if it leads to a real port, as br0 and vmbr0 do. */
function isReal(files: SystemFiles, name: string): boolean {
  if (isVirtualInterface(name)) return false;
  const directory = `/sys/class/net/${name}`;
  return (
    !files.exists(`${directory}/bridge`) ||
    files.list(`${directory}/brif`).some((port) => !isVirtualInterface(port))
  );
}

/** Tunnels say "unknown" while they work. */
function stateOf(files: SystemFiles, name: string): Interface["state"] {
  const state = files.readValue(`/sys/class/net/${name}/operstate`);
  return state === null ? null : state === "up" || state === "unknown" ? "up" : "down";
}

export async function collect(
  host: Host,
  { interfaces: wanted, ipv6 }: NetworkOptions,
): Promise<Interface[]> {
  requireLinux(host);
  const { files } = host;
  const table = files.read("/proc/net/dev");
  if (table === null) throw new Absent("cannot read /proc/net/dev");
  const existing = (table.match(/^ *[^\s:]+(?=:)/gm) ?? []).map((name) => name.trim()).sort(naturalOrder);
  const names = wanted
    ? wanted.flatMap((pattern) => {
        const matches = existing.filter(wildcardMatcher([pattern]));
        return matches.length > 0 || /[*?]/.test(pattern) ? matches : pattern.replace(/:.*/, "");
      })
    : existing.filter((name) => isReal(files, name));
  if (names.length === 0) return [];

  const addresses = await readAddresses(host);
  const interfaces = [...new Set(names)].map((name): Interface => {
    const own = addresses.get(name) ?? [];
    return {
      name,
      state: existing.includes(name) ? stateOf(files, name) : "missing",
      ipv4: own.filter((address) => !address.includes(":")),
      ipv6: own.filter((address) => ipv6 && address.includes(":")),
    };
  });
  return wanted ? interfaces : interfaces.filter((each) => each.ipv4.length + each.ipv6.length > 0);
}
