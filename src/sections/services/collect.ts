import { describeError } from "../../host/errors.ts";
import { type Host, requireLinux } from "../../host/host.ts";
import { askManager, isNotInstalled, type Service, unknownService } from "../../probes/services/services.ts";
import { withManager } from "../../probes/services/systemd.ts";
import { groupBy } from "../../util/lists.ts";
import type { ServicesOptions } from "./options.ts";

export async function collect(host: Host, { entries: units }: ServicesOptions): Promise<Service[]> {
  requireLinux(host);
  const managers = [...groupBy(Object.keys(units), (name) => units[name]?.user ?? false)];
  const errors: unknown[] = [];
  const answers = await Promise.all(
    managers.map(([user, names]) =>
      withManager(host, user ? "user" : "system", (bus) => askManager(host, bus, names, user)).catch(
        (error: unknown) => {
          errors.push(error);
          return names.map((name) => unknownService(name, user, describeError(error)));
        },
      ),
    ),
  );
  if (errors.length > 0 && errors.length === managers.length) throw errors[0];

  const byName = new Map(answers.flat().map((service) => [service.name, service]));
  const seen = new Set<string>();
  return Object.entries(units).flatMap(([name, { optional, required }]) => {
    const service = byName.get(name);
    if (!service) return [];
    // Optional names such as ssh and sshd may be aliases of one unit.
    const identity = `${service.user} ${service.unit}`;
    if (optional && !required && (seen.has(identity) || isNotInstalled(service))) return [];
    seen.add(identity);
    return service;
  });
}
