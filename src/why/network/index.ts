import { explainer } from "../explainer.ts";

export const NETWORK_EXPLAINERS = [
  explainer(
    ["interface"],
    "Whether the link is switched off or has no signal, how often it was lost, and the log's lines on it",
    () => import("./interface.ts"),
  ),
  explainer(["bond"], "The same for each link of the bond", () => import("./bond.ts")),
  explainer(
    ["resolver"],
    "Where `resolv.conf` leads, what listens on port 53, and the local resolver's log",
    () => import("./resolver.ts"),
  ),
  explainer(
    ["firewall"],
    "The container's published ports, and how to close them",
    () => import("./firewall.ts"),
  ),
  explainer(
    ["logins"],
    "The open sessions, or the addresses that failed most often. The names that were tried are never shown, and `hide_addresses` holds.",
    () => import("./logins.ts"),
  ),
  explainer(
    ["jail"],
    "Whether fail2ban's config enables the jail, and its errors",
    () => import("./jail.ts"),
  ),
  explainer(["bans"], "The banned addresses and the networks that they share", () => import("./bans.ts")),
  explainer(
    ["lockout"],
    "What keeps sshd from starting at boot, and what `sshd -t` or `visudo -c` objects to",
    () => import("./lockout.ts"),
  ),
];
