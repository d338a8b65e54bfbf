import type { Bus } from "../../host/bus.ts";
import type { Host } from "../../host/host.ts";
import { activeTrigger, type UnitState, unitMemory, unitName, unitStates } from "./systemd.ts";
import { type UnitFailure, unitFailure } from "./unit-failure.ts";

export interface Service {
  /** As the config writes it. */
  name: string;
  /** systemd's own name for the unit, which differs for an alias. */
  unit: string;
  load_state: string | null;
  active_state: string | null;
  sub_state: string | null;
  memory_bytes: number | null;
  /** The socket, timer or path that will start this inactive unit. */
  waiting_on: string | null;
  user: boolean;
  /** Why the states are unknown. */
  reason: string | null;
  /** Only a failed unit has this. */
  failure?: UnitFailure;
  /** Only an active wrapper has these. It stays active whatever becomes of them. */
  instances?: Instance[];
}

export interface Instance {
  unit: string;
  active_state: string;
  sub_state: string;
}

/** The units that do the work of a wrapper, as `postgresql@15-main` does for `postgresql`. */
export function instancesOf({ files }: Host, unit: string): string[] {
  const prefix = unit.replace(/\.service$/, "@");
  const wanted = ["/run/systemd/generator", "/etc/systemd/system"].flatMap((directory) =>
    files.list(`${directory}/${unit}.wants`),
  );
  return [...new Set(wanted)].filter((name) => name.startsWith(prefix) && name.endsWith(".service")).sort();
}

/** Empty unless the unit is an active wrapper. */
export async function instanceStates(host: Host, bus: Bus, state: UnitState): Promise<Instance[]> {
  const names = state.subState === "exited" ? instancesOf(host, state.id) : [];
  const states = names.length === 0 ? [] : await unitStates(bus, names);
  return states.flatMap((each) =>
    each?.loadState === "loaded"
      ? { unit: each.id, active_state: each.activeState, sub_state: each.subState }
      : [],
  );
}

/** A unit whose file was removed while it ran or failed is still there to be reported. */
export function isNotInstalled(service: Service): boolean {
  return service.load_state === "not-found" && service.active_state === "inactive";
}

/** A unit that crashes and is restarted for ever never reaches "failed". */
export function isRestarting(service: Pick<Service, "sub_state">): boolean {
  return service.sub_state?.startsWith("auto-restart") ?? false;
}

export function unknownService(name: string, user: boolean, reason: string | null): Service {
  const states = {
    load_state: null,
    active_state: null,
    sub_state: null,
    memory_bytes: null,
    waiting_on: null,
  };
  return { name, unit: unitName(name), ...states, user, reason };
}

export async function askManager(host: Host, bus: Bus, names: string[], user: boolean): Promise<Service[]> {
  const states = await unitStates(bus, names.map(unitName));
  return Promise.all(
    names.map(async (name, index) => {
      const state = states[index];
      if (!state) return unknownService(name, user, "not a valid unit name");
      const isStopped = state.activeState === "inactive";
      // A detail that comes late or not at all still leaves the unit's state known.
      const detail = <Value>(request: Promise<Value>) => request.catch(() => null);
      const [memory, instances] = await Promise.all([
        isStopped ? null : detail(unitMemory(bus, state)),
        user ? null : detail(instanceStates(host, bus, state)),
      ]);
      return {
        ...unknownService(name, user, null),
        unit: state.id,
        load_state: state.loadState,
        active_state: state.activeState,
        sub_state: state.subState,
        memory_bytes: memory,
        waiting_on:
          isStopped && state.loadState === "loaded" ? await detail(activeTrigger(bus, state)) : null,
        ...(state.activeState === "failed" && { failure: await unitFailure(bus, state) }),
        ...(instances?.length ? { instances } : {}),
      };
    }),
  );
}
