import type { Bus } from "../../host/bus.ts";
import type { Host } from "../../host/host.ts";
import type { Finding } from "../../model/finding.ts";
import { runningServices } from "../../probes/services/running-services.ts";
import { shortName, unitProperties, withManager } from "../../probes/services/systemd.ts";
import { requireSystemd, unitAt, whereUnit } from "../../probes/services/unit-relations.ts";
import { logCommand } from "./failed-units.ts";

interface FailedReload {
  unit: string;
}

export const section = "services";

/** systemd resets the result at the next start or reload. */
async function hasFailedReload(bus: Bus, unit: string): Promise<boolean> {
  const { ReloadResult } = await unitProperties(bus, unitAt(unit), "Service", ["ReloadResult"]);
  return typeof ReloadResult === "string" && ReloadResult !== "success";
}

export async function collect(host: Host): Promise<FailedReload[]> {
  requireSystemd(host);
  const asked = await withManager(host, "system", (bus) =>
    Promise.all(
      [...runningServices(host).keys()].map(async (unit) =>
        (await hasFailedReload(bus, unit)) ? [{ unit }] : [],
      ),
    ),
  );
  return confirm(host, asked.flat());
}

export function confirm(host: Host, units: FailedReload[]): Promise<FailedReload[]> {
  return whereUnit(
    host,
    units,
    (bus, { id, activeState }) => activeState === "active" && hasFailedReload(bus, id),
  );
}

export function alerts(units: FailedReload[]): Finding[] {
  return units.map(({ unit }) => ({
    id: `reload:${unit}`,
    severity: "warning",
    message: `${shortName(unit)} failed to reload`,
    detail: "it still runs its old config",
    // A restart with the config that it refused would take it down.
    next: logCommand({ unit, user: false }),
  }));
}
