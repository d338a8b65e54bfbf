import { type Host, requireLinux } from "../host/host.ts";
import type { Finding } from "../model/finding.ts";
import type { AlertId } from "../model/kinds.ts";
import type { Service } from "../probes/services.ts";
import { unitsInState, withManager } from "../probes/systemd.ts";
import { naturalOrder } from "../util/lists.ts";

export const section = "services";

export async function collect(host: Host): Promise<string[]> {
  requireLinux(host);
  const units = await withManager(host, "system", (bus) => unitsInState(bus, "failed"));
  return units.map(({ id }) => id).sort(naturalOrder);
}

export function alerts(units: string[]): Finding[] {
  return units.map((unit) => failedUnit(unit.replace(/\.service$/, ""), { unit, user: false }));
}

export function unitId({ unit, user }: Pick<Service, "unit" | "user">): AlertId {
  return `${user ? "user-unit" : "unit"}:${unit}`;
}

export function failedUnit(name: string, service: Pick<Service, "unit" | "user">): Finding {
  return { id: unitId(service), severity: "critical", message: `${name} has failed` };
}
