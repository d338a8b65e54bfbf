import type { Host } from "../../host/host.ts";
import type { Finding } from "../../model/finding.ts";
import type { CollectContext } from "../../model/source.ts";
import type { Service } from "../../probes/services/services.ts";
import { explainStop, type Stop, type StopCause } from "../../probes/services/stopped-unit.ts";
import { shortName, withManager } from "../../probes/services/systemd.ts";
import type { CheckOptions } from "../check.ts";
import { statusCommand, unitId, unitTrouble } from "./failed-units.ts";
import { controlCommand } from "./start-command.ts";

interface Listing {
  entries: Record<string, { required: boolean; display_name: string | null }>;
}

export interface StoppedUnit extends Stop, Pick<Service, "name" | "unit" | "user"> {
  required: boolean;
}

/** The causes that are a fault only in a required unit. */
const EXCUSES: Partial<Record<StopCause, string>> = {
  "not installed": "it is required",
  masked: "it is masked",
  condition: "one of its conditions is not met",
  "not enabled": "nothing starts it at boot",
};

export const section = "services";

export async function collect(host: Host, _: CheckOptions, context: CollectContext): Promise<StoppedUnit[]> {
  const idle = (await context.watched<Service[], Listing>("services")).flatMap(({ data, options }) =>
    data.flatMap(({ name, unit, user, active_state, waiting_on, instances = [] }) => {
      const { display_name, required = false } = options.entries[name] ?? {};
      if (active_state === "inactive" && waiting_on === null)
        return [{ name: display_name ?? name, unit, user, required }];
      return instances
        .filter((instance) => instance.active_state === "inactive")
        .map((instance) => ({ name: shortName(instance.unit), unit: instance.unit, user, required }));
    }),
  );
  const explained = idle.map(async (each) => {
    const stop = await withManager(host, each.user ? "user" : "system", (bus) =>
      explainStop(bus, each.unit, each.required),
    );
    const isFault = stop && (stop.cause === "stopped" || (each.required && stop.cause in EXCUSES));
    if (!isFault) return [];
    const { isStoppedForUpgrade } = await import("../../probes/services/disruption.ts");
    const isExcused = !each.required && !each.user && isStoppedForUpgrade(host, stop.since);
    return isExcused ? [] : [{ ...each, ...stop }];
  });
  return (await Promise.all(explained)).flat();
}

export function alerts(units: StoppedUnit[]): Finding[] {
  return units.map(({ name, unit, user, required, cause, since }) => ({
    id: unitId({ unit, user }),
    sameAs: unitTrouble({ unit, user }),
    severity: required ? "critical" : "warning",
    message: `${name} is ${cause === "not installed" ? cause : "not running"}`,
    detail: EXCUSES[cause] ?? "it is enabled",
    next: cause === "stopped" ? controlCommand("start", unit, user) : statusCommand({ unit, user }),
    since,
  }));
}
