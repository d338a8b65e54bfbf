import type { Host } from "../../host/host.ts";
import type { Finding } from "../../model/finding.ts";
import {
  hasDefaultRoute,
  hasServer,
  RESOLV_CONF,
  type ResolverConfig,
  readResolverConfig,
  resolverUnit,
  usesResolvConf,
} from "../../probes/network/resolver.ts";
import type { Previous } from "../check.ts";

export const section = "network";

interface Resolving {
  fault: (ResolverConfig & { unit: string | null; hasLasted: boolean }) | null;
}

function findFault(host: Host, hasLasted: boolean): Resolving["fault"] {
  const { files } = host;
  if (!hasDefaultRoute(files)) return null;
  const config = readResolverConfig(host);
  if (hasServer(files, config) || !usesResolvConf(files)) return null;
  return { ...config, unit: resolverUnit(files, config), hasLasted };
}

/** One sample may fall into a resolver's restart, or come before DHCP has written the file. */
export function collect(host: Host, previous: Previous<Resolving>): Resolving {
  return { fault: findFault(host, Boolean(previous?.data.fault)) };
}

export function confirm(host: Host, { fault }: Resolving): Resolving {
  return { fault: fault && findFault(host, fault.hasLasted) };
}

function causeOf({ exists, link, servers }: ResolverConfig): string {
  if (!exists) return `${RESOLV_CONF} ${link ? "is a link that leads nowhere" : "is missing"}`;
  if (servers.length === 0) return `${RESOLV_CONF} names no server`;
  return `no DNS server listens on ${servers.join(" or ")}`;
}

export function alerts({ fault }: Resolving): Finding[] {
  if (!fault?.hasLasted) return [];
  const { unit, exists } = fault;
  const look = exists ? `cat ${RESOLV_CONF}` : `ls -l ${RESOLV_CONF}`;
  return [
    {
      id: "resolver:dns",
      severity: "warning",
      message: "names cannot be resolved",
      detail: causeOf(fault),
      next: unit ? `systemctl status ${unit}` : look,
      ...(unit && { sameAs: `unit:${unit}` }),
    },
  ];
}
