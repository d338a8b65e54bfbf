import { NeedsRoot } from "../../host/errors.ts";
import type { SystemFiles } from "../../host/files.ts";
import type { Host } from "../../host/host.ts";
import { ANY_IPV4, ANY_IPV6, type Bound, boundAddresses, plainAddress } from "./bound-addresses.ts";

export const RESOLV_CONF = "/etc/resolv.conf";
export const RESOLVED = "systemd-resolved.service";

export interface ResolverConfig {
  exists: boolean;
  /** What the file is a link to. */
  link: string | null;
  servers: string[];
}

const MAX_BYTES = 64 * 1024;
/** The C library ignores any further ones. */
const MOST_SERVERS = 3;
const DNS_PORT = 53;
const LOOPBACK = "127.0.0.1";
const LOCAL_RESOLVERS = ["unbound", "dnsmasq", "named", "pdns-recursor", "dnscrypt-proxy", "stubby"];

export function hasDefaultRoute(files: SystemFiles): boolean {
  return (
    /^(?!lo\t|\*)\S+\t0{8}\t(?:\S+\t){5}0{8}\t/m.test(files.read("/proc/net/route", MAX_BYTES) ?? "") ||
    /^0{32} 00 .* (?!lo$)\S+$/m.test(files.read("/proc/net/ipv6_route", MAX_BYTES) ?? "")
  );
}

export function readResolverConfig(host: Host): ResolverConfig {
  const { files } = host;
  if (host.mayHang(RESOLV_CONF)) throw new Error(`${RESOLV_CONF} is on a network or FUSE mount`);
  const [exists, text] = [files.exists(RESOLV_CONF), files.read(RESOLV_CONF, MAX_BYTES)];
  if (exists && text === null)
    throw host.uid === 0 ? new Error(`${RESOLV_CONF} cannot be read`) : new NeedsRoot();
  const named = [...(text ?? "").matchAll(/^nameserver[ \t]+([\da-f.:]{2,45})(?![^\s#;%])/gim)];
  const servers = named.slice(0, MOST_SERVERS).map(([, address = ""]) => address);
  return { exists, link: files.linkTarget(RESOLV_CONF), servers };
}

function listensAt(server: string, sockets: Bound[]): boolean {
  // Docker redirects its 127.0.0.11 to a port of its own choice.
  if (server === "127.0.0.11") return sockets.some(({ address }) => address === server);
  const addresses = [server, ANY_IPV6, ...(server.includes(":") ? [] : [ANY_IPV4])];
  return sockets.some(({ address, port }) => port === DNS_PORT && addresses.includes(address));
}

/** Whether a query could reach anyone. A server on another host is taken to answer. */
export function hasServer(files: SystemFiles, { servers }: ResolverConfig): boolean {
  // Without a server, the C library asks this host.
  const asked = (servers.length > 0 ? servers : [LOOPBACK]).map((server) => plainAddress(server) ?? server);
  if (!asked.every((server) => /^(?:127\.|(?:0:){7}1$)/.test(server))) return true;
  const sockets = boundAddresses(files, "udp");
  return asked.some((server) => listensAt(server, sockets));
}

/** Whether programs depend on resolv.conf. They do not where they ask systemd-resolved over its socket. */
export function usesResolvConf(files: SystemFiles): boolean {
  const sources = /^hosts:([^#\n]*)/m.exec(files.read("/etc/nsswitch.conf", MAX_BYTES) ?? "")?.[1] ?? "dns";
  if (!/\bresolve\b/.test(sources)) return /\bdns\b/.test(sources);
  // Any user can put a name into the table, but only the service can make the file.
  const socket = "/run/systemd/resolve/io.systemd.Resolve";
  return !(files.exists(socket) && files.read("/proc/net/unix")?.includes(` ${socket}\n`));
}

/** The unit that is meant to answer on this host, if one is installed. */
export function resolverUnit(files: SystemFiles, { link, servers }: ResolverConfig): string | null {
  if (link?.includes("/systemd/resolve/") || servers.includes("127.0.0.53"))
    return files.exists(`/lib/systemd/system/${RESOLVED}`) ? RESOLVED : null;
  if (servers.length === 0) return null;
  const units = LOCAL_RESOLVERS.map((name) => `${name}.service`);
  return units.find((unit) => files.hasEntry(`/etc/systemd/system/multi-user.target.wants/${unit}`)) ?? null;
}
