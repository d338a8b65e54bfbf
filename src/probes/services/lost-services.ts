// Tells a service that a reboot has lost from one that was never meant to come back.

import type { Bus } from "../../host/bus.ts";
import type { Host } from "../../host/host.ts";
import { enabledUnits, type Service } from "./inventory.ts";
import { activeTrigger, type UnitState, unitProperties, unitStates, withManager } from "./systemd.ts";
import { isStartedByBus, statesOf } from "./unit-relations.ts";

const PULLS_IN = ["Wants", "Requires", "BindsTo", "ConsistsOf"] as const;

/** Whether the admin has removed, masked or disabled it. A transient unit counts as removed. */
function isRetired(host: Host, { name, wasEnabled }: Service, state: UnitState | null | undefined): boolean {
  if (!state || ["not-found", "masked"].includes(state.loadState)) return true;
  return wasEnabled && !enabledUnits(host).has(name);
}

/** It is started on demand, its work is done, or a rival has taken its place. */
async function isIdleByDesign(host: Host, bus: Bus, service: Service, state: UnitState): Promise<boolean> {
  const [unit, own, trigger] = await Promise.all([
    unitProperties(bus, state, "Unit", ["UnitFileState", "FragmentPath", "Conflicts", "ConflictedBy"]),
    unitProperties(bus, state, "Service", ["Type", "RemainAfterExit", "ExecStop", "BusName"]),
    activeTrigger(bus, state),
  ]);
  if (trigger !== null) return true;
  if (isStartedByBus(host, own.BusName)) return true;
  // A package's unit that cannot be enabled is started by whatever needs it.
  if (unit.UnitFileState === "static" && /^(?:\/usr)?\/lib\//.test(String(unit.FragmentPath))) return true;
  // A one-shot that has something to undo, such as a tunnel or a firewall, stands for a service.
  const holdsSomething =
    own.RemainAfterExit === true && Array.isArray(own.ExecStop) && own.ExecStop.length > 0;
  if ((own.Type === "oneshot" || !service.hasProcesses) && !holdsSomething) return true;
  const rivals = await statesOf(bus, unit.Conflicts, unit.ConflictedBy);
  return rivals.some(({ activeState }) => activeState === "active");
}

/** Of services that ran before a reboot, those that are `lost` now, and those that the admin has `retired`. */
export async function judgeServices(
  host: Host,
  services: Service[],
): Promise<{ lost: string[]; retired: string[] }> {
  if (services.length === 0) return { lost: [], retired: [] };
  return withManager(host, "system", async (bus) => {
    const states = await unitStates(
      bus,
      services.map(({ name }) => name),
    );
    const retired: string[] = [];
    const down: string[] = [];
    for (const [at, service] of services.entries()) {
      const state = states[at];
      if (isRetired(host, service, state)) {
        const pulled = state
          ? Object.values(await unitProperties(bus, state, "Unit", [...PULLS_IN])).flat()
          : [];
        // What only ran for its sake goes with it.
        retired.push(service.name, ...pulled.map(String).filter((unit) => !enabledUnits(host).has(unit)));
      } else if (state && ["inactive", "failed"].includes(state.activeState) && !state.hasJob) {
        if (!(await isIdleByDesign(host, bus, service, state))) down.push(service.name);
      }
    }
    return { lost: down.filter((unit) => !retired.includes(unit)), retired };
  });
}
