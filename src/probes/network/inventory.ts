import { isOrdinaryUser } from "../../host/accounts.ts";
import { readAddressDetails } from "../../host/addresses.ts";
import type { Host } from "../../host/host.ts";
import { firstOfEach } from "../../util/lists.ts";
import { fairShare, type Item, type Listing } from "../changes/item.ts";
import { runningServices } from "../services/running-services.ts";
import { readBondHistory, readBonds } from "./bonds.ts";
import { decodeAddress, type Listener, readListeners, socketOwners } from "./listeners.ts";

/** Its name is such as `5432/tcp`. Two users who listen on one port have an item each. */
export interface Port extends Item, Pick<Listener, "port" | "protocol" | "uid" | "isLoopback" | "inode"> {
  /** The system service that listens. Null for a user's or a session's port, a container's, or the kernel's. */
  unit: string | null;
  /** The ordinary user who listens, by uid, or by name for one of their subordinate ids. */
  user?: string;
}

/** Its name is the address with its prefix length. */
export interface Address extends Item {
  link: string;
  /** It is leased, by DHCP or from a router's advertisement. */
  isDynamic: boolean;
}

export interface DefaultRoute extends Item {
  link: string;
  gateway: string | null;
}

/** Its name is the bond's and the card's own address, since a link may be renamed. */
export interface BondMember extends Item {
  bond: string;
  link: string;
}

/** Some hosts widen the ephemeral range down to 1024, where it covers the services too. */
const LOWEST_EPHEMERAL = 32768;
const WIREGUARD = "51820/udp";
const MOST_SYSTEM_PORTS = { each: 400, total: 1000 };
const MOST_USERS_PORTS = { each: 100, total: 500 };
/** These listen on behalf of a container or of a login. */
const FORWARDERS = /^(?:docker-proxy|conmon|sshd-session)$/;
/** Engines make these links for their guests. */
const GUESTS_LINKS =
  /^(?:docker|br-[\da-f]{12}$|veth|virbr|vnet|podman|cni|cali|cilium|flannel|kube-|lx[cd]br|incusbr)/;
const CLUSTER_SERVICES = ["keepalived.service", "pacemaker.service", "ctdb.service"];
/** ARPHRD_PPP and ARPHRD_NONE: a tunnel's address comes and goes with the program behind it. */
const TUNNEL_TYPES = [512, 65534];

const nameOf = ({ port, protocol }: Listener) => `${port}/${protocol}`;

/** A user can act as each of their subordinate ids. */
function userBehind({ files }: Host): (listener: Listener) => string {
  const ranges = [...(files.read("/etc/subuid") ?? "").matchAll(/^([^:\n]+):(\d+):(\d+)$/gm)].map(
    ([, user = "", first, count]) => ({ user, first: Number(first), end: Number(first) + Number(count) }),
  );
  return ({ uid }) => ranges.find(({ first, end }) => uid >= first && uid < end)?.user ?? String(uid);
}

/** Without the ports that the kernel picked. Those that are open to others come first. */
function fixedListeners(host: Host): Listener[] {
  const range = host.files.readValue("/proc/sys/net/ipv4/ip_local_port_range")?.split(/\s+/).map(Number);
  const [low = LOWEST_EPHEMERAL, high = 60999] = range ?? [];
  const isFixed = (listener: Listener) =>
    listener.port < Math.max(low, LOWEST_EPHEMERAL) || listener.port > high || nameOf(listener) === WIREGUARD;
  const fixed = readListeners(host).filter(isFixed);
  fixed.sort((a, b) => Number(a.isLoopback) - Number(b.isLoopback));
  return firstOfEach(fixed, (listener) => `${nameOf(listener)} ${listener.uid}`);
}

/** It looks at the descriptors of every service, so it is asked only about new sockets. */
function serviceBehind(host: Host, { inode, isLoopback }: Listener): string | null {
  const services = [...runningServices(host)];
  const owners = host.once(serviceBehind, () =>
    socketOwners(
      host,
      services.flatMap(([, pids]) => pids),
    ),
  );
  const owner = owners.get(inode);
  if (!owner || FORWARDERS.test(owner.name) || (owner.name === "sshd" && isLoopback)) return null;
  return services.find(([, pids]) => pids.includes(owner.pid))?.[0] ?? null;
}

/** Without `findsUnits` it is quick enough for a login. */
export function listPorts(host: Host, earlier: Port[] = [], findsUnits = true): Listing<Port> {
  const all = fixedListeners(host);
  const [system, users] = [
    all.filter(({ uid }) => !isOrdinaryUser(uid)),
    all.filter(({ uid }) => isOrdinaryUser(uid)),
  ];
  const userOf = userBehind(host);
  const kept = [
    ...fairShare(system, ({ uid }) => uid, MOST_SYSTEM_PORTS),
    ...fairShare(users, userOf, MOST_USERS_PORTS),
  ];
  const known = new Map(earlier.map((port) => [port.inode, port]));
  const items = kept.map((listener) => {
    const { port, protocol, uid, isLoopback, inode } = listener;
    const { unit } = known.get(inode) ?? {
      unit: isOrdinaryUser(uid) || !findsUnits ? null : serviceBehind(host, listener),
    };
    // A service may pick another port at each start, as rpc.statd does.
    const group = `${unit} ${protocol}`;
    return {
      name: nameOf(listener),
      group,
      port,
      protocol,
      uid,
      isLoopback,
      inode,
      unit,
      ...(isOrdinaryUser(uid) && { user: userOf(listener) }),
      isPassing: unit === null,
    };
  });
  const dropped = all.length - kept.length;
  return {
    items,
    incomplete: dropped > 0 ? `${dropped} ports of those who have most are left out` : undefined,
  };
}

export async function listAddresses(host: Host): Promise<Address[]> {
  const all = await readAddressDetails(host);
  const isInCluster = CLUSTER_SERVICES.some((unit) => runningServices(host).has(unit));
  return all
    .filter(({ address, link }) => !/^(?:127\.|::1\/)/.test(address) && !GUESTS_LINKS.test(link))
    .map(({ address, link, isDynamic }) => {
      const family = address.includes(":") ? "IPv6" : "IPv4";
      const isTunnel = TUNNEL_TYPES.includes(host.files.readNumber(`/sys/class/net/${link}/type`) ?? 0);
      // Routers advertise as many prefixes as they like, and a cluster moves its addresses between hosts.
      const isPassing = isTunnel || (isDynamic ? family === "IPv6" : isInCluster);
      return { name: address, link, isDynamic, group: family, isPassing };
    });
}

/** A router's table can have a million rows, and the default routes are among the first. */
const MOST_ROUTE_BYTES = 256 * 1024;

export function listDefaultRoutes({ files }: Host): DefaultRoute[] {
  const table = files.read("/proc/net/route", MOST_ROUTE_BYTES);
  if (table === null) throw new Error("/proc/net/route cannot be read");
  const route = (family: string, link: string, gateway: string | null) => ({
    name: `${family} ${gateway ? `via ${gateway}` : `on ${link}`}`,
    link,
    gateway,
  });
  const four = table.matchAll(/^(?!lo\t|\*)(\S+)\t0{8}\t(\w{8})\t(?:\S+\t){4}0{8}\t/gm);
  const six = (files.read("/proc/net/ipv6_route", MOST_ROUTE_BYTES) ?? "").matchAll(
    /^0{32} 00 \w{32} \w\w (\w{32}) .* (?!lo$)(\S+)$/gm,
  );
  const isNone = (hex: string) => /^0+$/.test(hex);
  // Unlike every other table, that of IPv6's routes is in network order.
  const swapped = (hex: string) => Buffer.from(hex, "hex").swap32().toString("hex");
  return [
    ...[...four].map(([, link = "", hex = ""]) =>
      route("IPv4", link, isNone(hex) ? null : decodeAddress(hex)),
    ),
    ...[...six].map(([, hex = "", link = ""]) =>
      route("IPv6", link, isNone(hex) ? null : decodeAddress(swapped(hex))),
    ),
  ];
}

export function listBondMembers({ files }: Host): BondMember[] {
  return readBonds(files).flatMap(({ name: bond }) =>
    readBondHistory(files, bond).links.map(({ name: link, address }) => ({
      name: `${bond} ${address ?? link}`,
      bond,
      link,
      group: bond,
    })),
  );
}
