import {
  failedUnit,
  logCommand,
  statusCommand,
  unitId,
  unitTrouble,
} from "../../checks/services/failed-units.ts";
import { type Finding, finding } from "../../model/finding.ts";
import type { ViewContext } from "../../model/source.ts";
import { isRestarting, type Service } from "../../probes/services/services.ts";
import { levelFor } from "../../render/levels.ts";
import { formatSize } from "../../render/units.ts";
import { isAllOptional, type ServicesOptions } from "./options.ts";

export function unknowns(services: Service[]): string[] {
  return services.flatMap(({ name, reason }) => (reason === null ? [] : `${name}: ${reason}`));
}

export function alerts(
  services: Service[],
  options: ServicesOptions,
  { display, now }: ViewContext,
): Finding[] {
  return services.flatMap((service) => {
    const name = shownName(service, options);
    const { memory_bytes: bytes } = service;
    const levels = options.entries[service.name]?.memory_usage;
    // A unit's memory colours are often decoration, so only a level that sets a severity alerts.
    const memorySeverity = (levels && bytes !== null && levelFor(levels, bytes).severity) || "ok";
    return [
      ...(service.active_state === "failed" ? [failedUnit(name, service, now)] : []),
      ...finding(unitId(service), isRestarting(service) ? "warning" : "ok", () => ({
        message: `${name} has stopped and is being restarted`,
        next: logCommand(service),
        sameAs: unitTrouble(service),
      })),
      ...finding(`unit-memory:${service.unit}`, memorySeverity, () => ({
        message: `${name} uses ${formatSize(bytes ?? 0, display)} of memory`,
        next: statusCommand(service),
      })),
    ];
  });
}

export function shownName({ name }: Service, options: ServicesOptions): string {
  return options.entries[name]?.display_name ?? name;
}

export const mayBeAbsent = isAllOptional;
