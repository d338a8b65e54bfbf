import type { Bus } from "../../host/bus.ts";
import { describeError } from "../../host/errors.ts";
import { type Host, requireLinux } from "../../host/host.ts";
import { groupBy } from "../../util/lists.ts";
import { isNotInstalled, type Service } from "./data.ts";
import type { ServicesOptions } from "./index.ts";
import { activeTrigger, unitMemory, unitName, unitStates, withManager } from "./systemd.ts";

function unknownService(name: string, user: boolean, reason: string | null): Service {
  const states = {
    load_state: null,
    active_state: null,
    sub_state: null,
    memory_bytes: null,
    waiting_on: null,
  };
  return { name, unit: unitName(name), ...states, user, reason };
}

async function askManager(bus: Bus, names: string[], user: boolean): Promise<Service[]> {
  const states = await unitStates(bus, names.map(unitName));
  return Promise.all(
    names.map(async (name, index) => {
      const state = states[index];
      if (!state) return unknownService(name, user, "not a valid unit name");
      const isStopped = state.activeState === "inactive";
      // A detail that comes late or not at all does not cost the unit its state.
      const detail = <Value>(request: Promise<Value>) => request.catch(() => null);
      return {
        ...unknownService(name, user, null),
        unit: state.id,
        load_state: state.loadState,
        active_state: state.activeState,
        sub_state: state.subState,
        memory_bytes: isStopped ? null : await detail(unitMemory(bus, state)),
        waiting_on:
          isStopped && state.loadState === "loaded" ? await detail(activeTrigger(bus, state)) : null,
      };
    }),
  );
}

export async function collect(host: Host, { entries: units }: ServicesOptions): Promise<Service[]> {
  requireLinux(host);
  const managers = [...groupBy(Object.keys(units), (name) => units[name]?.user ?? false)];
  const errors: unknown[] = [];
  const answers = await Promise.all(
    managers.map(([user, names]) =>
      withManager(host, user ? "user" : "system", (bus) => askManager(bus, names, user)).catch(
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
  return Object.entries(units).flatMap(([name, { optional }]) => {
    const service = byName.get(name);
    if (!service) return [];
    // Optional names such as ssh and sshd may be aliases of one unit.
    const identity = `${service.user} ${service.unit}`;
    if (optional && (seen.has(identity) || isNotInstalled(service))) return [];
    seen.add(identity);
    return service;
  });
}
