import { type Host, requireLinux } from "../host/host.ts";
import type { Finding } from "../model/finding.ts";
import type { AlertId } from "../model/kinds.ts";
import { isContainer } from "../probes/guest.ts";
import type { Service } from "../probes/services.ts";
import { shortName, unitsInState, withManager } from "../probes/systemd.ts";
import { isSession, throwawayFamily } from "../probes/transient-units.ts";
import { naturalOrder } from "../util/lists.ts";
import { shellWord } from "../util/shell.ts";

type UnitOfManager = Pick<Service, "unit" | "user">;

/** These set up the kernel, which an unprivileged container may not do. They fail again at every boot. */
const FOR_THE_HOST_ONLY = [
  /^(?:sys-kernel-\w+|sys-fs-fuse-connections|dev-hugepages|dev-mqueue|\S*rpc_pipefs)\.mount$/,
  /^proc-sys-fs-binfmt_misc\.(?:auto)?mount$/,
  /^systemd-journald-audit\.socket$/,
  /^(?:systemd-(?:modules-load|binfmt|udev-trigger)|modprobe@.+|auditd|audit-rules)\.service$/,
];

export const section = "services";

export async function collect(host: Host): Promise<string[]> {
  requireLinux(host);
  const failed = await withManager(host, "system", (bus) => unitsInState(bus, "failed"));
  const isBeyondRepair = (unit: string) =>
    isSession(unit) || (FOR_THE_HOST_ONLY.some((pattern) => pattern.test(unit)) && isContainer(host.files));
  return failed.flatMap(({ id }) => (isBeyondRepair(id) ? [] : id)).sort(naturalOrder);
}

export function alerts(units: string[]): Finding[] {
  return units.map((unit) => {
    const throwaway = throwawayFamily(unit);
    return {
      ...failedUnit(shortName(unit), { unit, user: false }),
      ...(throwaway && { severity: "warning" }),
      family: templateOf(unit) ?? throwaway,
    };
  });
}

/** `getty@`, of `getty@tty1.service`. */
export function templateOf(unit: string): string | undefined {
  return /^[^@]+@/.exec(unit)?.[0];
}

export function unitId({ unit, user }: UnitOfManager): AlertId {
  return `${user ? "user-unit" : "unit"}:${unit}`;
}

export function logCommand({ unit, user }: UnitOfManager): string {
  return `journalctl ${user ? "--user " : ""}-e -u ${shellWord(unit)}`;
}

export function failedUnit(name: string, service: UnitOfManager): Finding {
  return {
    id: unitId(service),
    severity: "critical",
    message: `${name} has failed`,
    next: logCommand(service),
  };
}
