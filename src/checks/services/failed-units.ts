import type { Bus } from "../../host/bus.ts";
import { type Host, requireLinux } from "../../host/host.ts";
import type { Finding } from "../../model/finding.ts";
import type { AlertId } from "../../model/kinds.ts";
import type { ViewContext } from "../../model/source.ts";
import { isContainer } from "../../probes/machine/guest.ts";
import type { Service } from "../../probes/services/services.ts";
import {
  shortName,
  type UnitState,
  unitProperties,
  unitsInState,
  withManager,
} from "../../probes/services/systemd.ts";
import { isOfOrdinaryUser, isSession, transientUnitKind } from "../../probes/services/transient-units.ts";
import { unitFailure } from "../../probes/services/unit-failure.ts";
import { formatAge } from "../../render/time.ts";
import { groupBy, naturalOrder } from "../../util/lists.ts";
import { mountPointOf } from "../../util/mount-unit.ts";
import { shellOperands, shellWord } from "../../util/shell.ts";

type UnitOfManager = Pick<Service, "unit" | "user">;
type FailedUnit = Pick<Service, "unit" | "user" | "failure">;

/** Each costs a dozen calls on the bus, and hundreds may fail at once. */
const MOST_DESCRIBED = 10;
const CLOCK_SLACK_MS = 60_000;

/** These set up the kernel, which an unprivileged container may not do. They fail again at every boot. */
const FOR_THE_HOST_ONLY = [
  /^(?:sys-kernel-\w+|sys-fs-fuse-connections|dev-hugepages|dev-mqueue|\S*rpc_pipefs)\.mount$/,
  /^proc-sys-fs-binfmt_misc\.(?:auto)?mount$/,
  /^systemd-journald-audit\.socket$/,
  /^(?:systemd-(?:modules-load|binfmt|udev-trigger)|modprobe@.+|auditd|audit-rules)\.service$/,
];

export function isForTheHostOnly(host: Host, unit: string): boolean {
  return FOR_THE_HOST_ONLY.some((pattern) => pattern.test(unit)) && isContainer(host.files);
}

/** systemd's own exit codes, for a program that it could not start. */
const isSetupFailure = (code: number) => code >= 200 && code <= 245;
const isConnection = ({ id }: UnitState) => transientUnitKind(id) === "connection";

/**
 * Any caller can make the unit of their connection fail, any number of times. Only a server that cannot be started is
 * a fault, and one instance tells of that. The oldest is preferred, so that the alert keeps its id.
 */
async function unstartable(bus: Bus, connections: UnitState[]): Promise<UnitState[]> {
  const judged = [...groupBy(connections, ({ id }) => templateOf(id)).values()].map(async (instances) => {
    for (const state of new Set([...instances.slice(0, 1), ...instances.slice(-1)])) {
      const { ExecMainStatus } = await unitProperties(bus, state, "Service", ["ExecMainStatus"]);
      if (isSetupFailure(Number(ExecMainStatus))) return [state];
    }
    return [];
  });
  return (await Promise.all(judged)).flat();
}

export const section = "services";

export async function collect(host: Host): Promise<FailedUnit[]> {
  requireLinux(host);
  const isBeyondRepair = (unit: string) =>
    isSession(unit) || isOfOrdinaryUser(unit) || isForTheHostOnly(host, unit);
  return withManager(host, "system", async (bus) => {
    const failed = (await unitsInState(bus, "failed")).filter(({ id }) => !isBeyondRepair(id));
    failed.sort((a, b) => naturalOrder(a.id, b.id));
    const broken = await unstartable(bus, failed.filter(isConnection));
    const described = failed
      .filter((state) => !isConnection(state) || broken.includes(state))
      .map(async (state, index) => ({
        unit: state.id,
        user: false,
        failure: index < MOST_DESCRIBED ? await unitFailure(bus, state) : undefined,
      }));
    return Promise.all(described);
  });
}

export function alerts(units: FailedUnit[], _: unknown, { now }: ViewContext): Finding[] {
  return units.map((failed) => {
    const { unit } = failed;
    const throwaway = transientUnitKind(unit);
    return {
      ...failedUnit(shortName(unit), failed, now),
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

/** Several sources may find a unit at fault, and the storage checks speak of a mount unit by its path. */
export function unitTrouble({ unit, user }: UnitOfManager): AlertId {
  return !user && unit.endsWith(".mount") ? `mount:${mountPointOf(unit)}` : unitId({ unit, user });
}

export function logCommand({ unit, user }: UnitOfManager): string {
  return `journalctl ${user ? "--user " : ""}-e -u ${shellWord(unit)}`;
}

export function statusCommand({ unit, user }: UnitOfManager): string {
  return `systemctl ${user ? "--user " : ""}status ${shellOperands(unit)}`;
}

export function failedUnit(name: string, service: FailedUnit, now: number): Finding {
  const { time, cause } = service.failure ?? {};
  const since = time ? Date.parse(time) : null;
  // After the clock was set back, the age is unknown.
  const age = since !== null && since <= now + CLOCK_SLACK_MS && formatAge(since, now);
  return {
    id: unitId(service),
    sameAs: unitTrouble(service),
    severity: "critical",
    message: `${name} has failed`,
    detail: [age, cause].filter(Boolean).join(", ") || null,
    next: logCommand(service),
    since,
  };
}
