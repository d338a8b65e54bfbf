/**
 * The kinds of alert, which open their ids. Among alerts of one severity this is also the order: data at risk,
 * then services that are down, then a machine under strain, then chores.
 */
export const KINDS = [
  ...([
    "array",
    "drive",
    "filesystem",
    "read-only",
    "lvm",
    "ecc",
    "kernel",
    "mount",
    "disk",
    "inodes",
  ] as const),
  ...([
    "unit",
    "user-unit",
    "lockout",
    "startup",
    "frozen",
    "container",
    "project",
    "resolver",
    "firewall",
    "missing",
    "descriptors",
    "reload",
    "timer",
    "job",
    "cron",
    "mail",
    "check",
    "oom",
    "shutdown",
    "interface",
    "bond",
    "certificate",
  ] as const),
  ...([
    "table",
    "power",
    "temperature",
    "pressure",
    "memory",
    "swap",
    "unit-memory",
    "forecast",
    "boot",
  ] as const),
  ...([
    "notify",
    "sample",
    "clock",
    "plugin",
    "command",
    "jail",
    "process",
    "steal",
    "load",
    "packages",
    "updates",
    "held",
    "source",
    "release",
    "reboot",
    "at-reboot",
  ] as const),
  ...(["libraries", "zombies", "logins", "bans"] as const),
];

export type Kind = (typeof KINDS)[number];

/** Such as `unit:backup.service`. It holds no changing figure, so it names the same trouble from run to run. */
export type AlertId = `${Kind}:${string}`;

export function kindOf(id: AlertId): Kind {
  return id.slice(0, id.indexOf(":")) as Kind;
}

export function subjectOf(id: AlertId): string {
  return id.slice(id.indexOf(":") + 1);
}
