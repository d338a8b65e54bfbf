import type { Host } from "../../../host/host.ts";
import type { TlsEndpoint } from "../../../host/tls-handshake.ts";
import type { Leaf } from "../../upkeep/certificate.ts";
import { ANY_IPV4, ANY_IPV6, type Bound, isAnyAddress, plainAddress } from "../bound-addresses.ts";
import type { ServedSite } from "./certificates.ts";
import type { Listen } from "./config-files.ts";

const LOOPBACK: Record<string, string> = { [ANY_IPV4]: "127.0.0.1", [ANY_IPV6]: "::1" };
const HOST_NAME = /^(?![\d.]+$)[a-z\d][a-z\d.-]{0,252}$/i;

/** Only a socket that is open now is called. A name in the config is not resolved: its port alone decides. */
function addressOf({ address: written, port }: Listen, bound: Bound[]): string | null {
  const open = bound.flatMap((each) => (each.port === port ? each.address : []));
  const wanted = plainAddress(written);
  if (wanted && !isAnyAddress(wanted))
    return open.includes(wanted) || open.some(isAnyAddress) ? wanted : null;
  const address = [wanted ?? ANY_IPV4, ANY_IPV4, ANY_IPV6].find((each) => open.includes(each)) ?? open[0];
  return address ? (LOOPBACK[address] ?? address) : null;
}

export function namesOf({ name, covers }: Leaf): string[] {
  return [...covers, ...(name ? [name] : [])].map((each) => each.toLowerCase());
}

/** Where to ask for a site's certificate; null if nowhere. */
export function endpointOf(site: ServedSite, bound: Bound[]): TlsEndpoint | null {
  const names = [...site.names, ...site.certificates.flatMap(namesOf)];
  const name =
    names.map((each) => each.replace(/^\*?\./, "www.")).find((each) => HOST_NAME.test(each)) ?? null;
  for (const listen of site.listens) {
    const address = addressOf(listen, bound);
    if (address) return { address, port: listen.port, name, farewell: site.server.farewell };
  }
  return null;
}

/** A server may bind an address that another host holds at present, as one of a failover pair does. */
export async function isOwnAddress(host: Host, address: string): Promise<boolean> {
  if (/^127\.|^::1$|^(?:0:){7}1$/.test(address)) return true;
  const { readAddresses } = await import("../../../host/addresses.ts");
  const own = [...(await host.once(readAddresses, () => readAddresses(host))).values()].flat();
  return own.some((each) => plainAddress(each.replace(/\/.*/, "")) === address);
}

/** fail2ban's aggressive mode counts every visit to Dovecot without a login, but spares this host unless told not to. */
function mayBeBanned({ files }: Host, { server }: ServedSite): boolean {
  if (server.unit !== "dovecot") return false;
  const jails = [
    "jail.conf",
    "jail.local",
    ...files.list("/etc/fail2ban/jail.d").map((name) => `jail.d/${name}`),
  ];
  return jails.some((name) =>
    /^ignoreself *[=:] *(?!true|yes|on|1)\S/im.test(files.read(`/etc/fail2ban/${name}`, 1024 * 1024) ?? ""),
  );
}

/** Makes one handshake. Null if the address is not this host's. Throws if there is no certificate to be had. */
export async function askServer(host: Host, site: ServedSite, endpoint: TlsEndpoint): Promise<Leaf | null> {
  if (!(await isOwnAddress(host, endpoint.address))) return null;
  if (mayBeBanned(host, site)) throw new Error("fail2ban's ignoreself is off, so it was not asked");
  const { servedCertificate } = await import("../../../host/tls-handshake.ts");
  const { leafOf } = await import("../../upkeep/certificate.ts");
  const leaf = leafOf(await servedCertificate(host, endpoint));
  if (!leaf) throw new Error("its certificate cannot be read");
  return leaf;
}
