import { type Host, requireLinux } from "../host/host.ts";
import type { Finding } from "../model/finding.ts";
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

export function failedUnit(name: string, { unit, user }: Pick<Service, "unit" | "user">): Finding {
  return { severity: "critical", message: `${name} has failed`, subject: `failed ${unit} ${user}` };
}
