import { Absent, NeedsRoot } from "../../host/errors.ts";
import type { Host } from "../../host/host.ts";
import type { Finding } from "../../model/finding.ts";
import { boundAddresses, isAnyAddress } from "../../probes/network/bound-addresses.ts";
import {
  forwardsUnfiltered,
  isDockerRunning,
  isUfwOn,
  type PublishedPort,
  portsOnEveryAddress,
  ufwAdmitsAll,
} from "../../probes/network/firewall.ts";
import { firstOfEach, groupBy } from "../../util/lists.ts";
import { shellOperands } from "../../util/shell.ts";

export const section = "network";

/** By the port inside the container, since the host's may be any. */
const PRIVATE_SERVICES: Record<number, string> = {
  1433: "SQL Server",
  1521: "Oracle",
  2375: "Docker's API",
  2379: "etcd",
  3306: "MySQL",
  5432: "PostgreSQL",
  5984: "CouchDB",
  6379: "Redis",
  7687: "Neo4j",
  8086: "InfluxDB",
  9042: "Cassandra",
  9200: "Elasticsearch",
  11211: "Memcached",
  27017: "MongoDB",
};
const MOST_PORTS = 100;

export async function collect(host: Host): Promise<PublishedPort[]> {
  const { files } = host;
  if (!isUfwOn(files)) throw new Absent("ufw is not on");
  if (host.uid !== 0 && files.exists("/run/docker.pid")) throw new NeedsRoot();
  if (!isDockerRunning(files)) throw new Absent("Docker is not running");
  const published = (await portsOnEveryAddress(host)).filter(({ inner }) => inner in PRIVATE_SERVICES);
  const exposed = firstOfEach(published, ({ port }) => String(port))
    .filter(({ port }) => !ufwAdmitsAll(files, port))
    .slice(0, MOST_PORTS);
  return exposed.length > 0 && (await forwardsUnfiltered(host)) ? exposed : [];
}

/** Docker holds each port that it publishes, even without its proxy. */
export function confirm({ files }: Host, exposed: PublishedPort[]): PublishedPort[] {
  if (!isUfwOn(files)) return [];
  const open = boundAddresses(files, "tcp").filter(({ address }) => isAnyAddress(address));
  return exposed.filter(({ port }) => open.some((each) => each.port === port));
}

export function alerts(exposed: PublishedPort[]): Finding[] {
  return [...groupBy(exposed, ({ container }) => container)].map(([container, ports]) => {
    const services = new Set(ports.map(({ inner }) => PRIVATE_SERVICES[inner]));
    return {
      id: `firewall:${container}`,
      severity: "warning",
      message: `container ${container} publishes ${[...services].join(" and ")} past the firewall`,
      detail: `ufw does not guard port ${ports.map(({ port }) => port).join(", ")}`,
      next: `docker port ${shellOperands(container)}`,
    };
  });
}
