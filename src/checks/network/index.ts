import { type Check, check, sampledCheck } from "../check.ts";

export const NETWORK_CHECKS: Record<string, Check> = {
  bonding: check(
    "Reports that a link of a bond is down or, as only root can see, has no LACP partner; it is critical if all are down.",
    "`/proc/net/bonding`",
    () => import("./bonding.ts"),
  ),
  site_certificates: sampledCheck(
    "Reports that a certificate which nginx, Apache, HAProxy, Postfix or Dovecot uses is near its end, by the levels of the certificates section.",
    "The configs of those that run, and the files that they name, as root",
    () => import("./site-certificates.ts"),
  ),
  served_certificates: sampledCheck(
    "Reports that a web or mail server still presents a certificate that is near its end, although its file was renewed.",
    "A TLS handshake with this host's own address, at most hourly for each site, and never at a login",
    () => import("./served-certificates.ts"),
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
  ssh_at_boot: sampledCheck(
    "Reports that sshd runs, but would not start at the next boot.",
    "systemd, and `sshd -t` as root when its files have changed",
    () => import("./ssh-at-boot.ts"),
  ),
  sudoers: sampledCheck(
    "Reports that sudoers does not parse.",
    "`visudo -c` as root, when its files have changed",
    () => import("./sudoers.ts"),
  ),
};
