import type { Bus } from "../../host/bus.ts";
import { Absent } from "../../host/errors.ts";
import { type Host, isSystemdRunning } from "../../host/host.ts";
import { type UnitState, unitStates, withManager } from "./systemd.ts";

export function requireSystemd(host: Host): void {
  if (!isSystemdRunning(host)) throw new Absent("systemd is not running");
}

/** Whether the bus starts a service on the first call to its `BusName`. */
export function isStartedByBus(host: Host, busName: unknown): boolean {
  return Boolean(busName) && host.files.exists(`/usr/share/dbus-1/system-services/${busName}.service`);
}

/** Addresses a loaded unit without asking for its state. systemd escapes all but letters and later digits. */
export function unitAt(unit: string): Pick<UnitState, "path"> {
  const label = unit.replace(/^\d|[^A-Za-z\d]/g, (character) => `_${character.charCodeAt(0).toString(16)}`);
  return { path: `/org/freedesktop/systemd1/unit/${label}` };
}

/** The states of the units that properties such as `WantedBy` name. */
export async function statesOf(bus: Bus, ...lists: unknown[]): Promise<UnitState[]> {
  const names = lists.flatMap((list) => (Array.isArray(list) ? list : []));
  return names.length === 0 ? [] : (await unitStates(bus, names)).filter((state) => state !== null);
}

/** Those of `items` whose unit passes `test` now. It asks nothing if there are none. */
export async function whereUnit<Item extends { unit: string }>(
  host: Host,
  items: Item[],
  test: (bus: Bus, state: UnitState, item: Item) => boolean | Promise<boolean>,
): Promise<Item[]> {
  if (items.length === 0) return [];
  return withManager(host, "system", async (bus) => {
    const states = await unitStates(
      bus,
      items.map(({ unit }) => unit),
    );
    const passed = await Promise.all(items.map((item, at) => states[at] && test(bus, states[at], item)));
    return items.filter((_, at) => passed[at]);
  });
}
