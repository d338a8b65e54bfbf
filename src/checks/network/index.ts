import { type Check, check, sampledCheck } from "../check.ts";

export const NETWORK_CHECKS: Record<string, Check> = {
  bonding: check(
    "Reports that a link of a bond is down or, as only root can see, has no LACP partner; it is critical if all are down.",
    "`/proc/net/bonding`",
    () => import("./bonding.ts"),
  ),
  resolver: sampledCheck(
    "Reports that names cannot be resolved, because resolv.conf leads nowhere or only to a local server that does not listen.",
    "`/etc/resolv.conf`, the routes and the open UDP ports. It sends no query.",
    () => import("./resolver.ts"),
  ),
  published_databases: sampledCheck(
    "Reports that Docker publishes a database's port on every address, where ufw does not guard it.",
    "ufw's settings, Docker's socket and the chain `DOCKER-USER`, as root",
    () => import("./published-databases.ts"),
  ),
};
