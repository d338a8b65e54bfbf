import type { Host } from "../../host/host.ts";
import type { Item } from "../changes/item.ts";
import { bootLinks } from "./boot-units.ts";
import type { Container } from "./containers/container.ts";
import { containerOf, type Engine } from "./containers/engine.ts";
import { podmanCommand } from "./containers/podman-command.ts";
import { lastActivity } from "./containers/podman-storage.ts";
import { socketEngine } from "./containers/socket-engine.ts";
import { engineSockets, needsPodmanCommand } from "./containers/sockets.ts";
import { slotOf } from "./containers/tasks.ts";
import { isLasting, runningServices } from "./running-services.ts";
import { serviceStarts } from "./service-starts.ts";
import { unitsInState, withManager } from "./systemd.ts";
import { requireSystemd } from "./unit-relations.ts";

export interface Service extends Item {
  /** False for a one-shot that stays active after its work. */
  hasProcesses: boolean;
  /** It has been enabled at some time since it was first seen to run. */
  wasEnabled: boolean;
}

export type Timer = Item;

export interface UnitFile extends Item {
  isEnabled: boolean;
}

export interface ListedContainer extends Item, Pick<Container, "id" | "engine" | "project"> {
  isRunning: boolean;
  /** The state of Podman's files when its command listed this. */
  activity?: string;
}

const ADMINS_UNITS = "/etc/systemd/system";

/** The units with a link that outlasts a reboot. */
export function enabledUnits(host: Host): ReadonlySet<string> {
  return host.once(
    enabledUnits,
    () => new Set(bootLinks(host).flatMap(({ unit, origin }) => (origin === "runtime" ? [] : unit))),
  );
}

/** The system's services that are up, without those of logins and connections. */
export function listServices(host: Host, earlier: Service[] = []): Service[] {
  requireSystemd(host);
  const enabled = new Set(enabledUnits(host));
  for (const { name, wasEnabled } of earlier) if (wasEnabled) enabled.add(name);
  return [...serviceStarts(host).keys()]
    .filter(isLasting)
    .map((name) => ({ name, hasProcesses: runningServices(host).has(name), wasEnabled: enabled.has(name) }));
}

export async function listTimers(host: Host): Promise<Timer[]> {
  requireSystemd(host);
  // The sub-states of an active timer make a far shorter answer than "active" does.
  const units = await withManager(host, "system", (bus) =>
    unitsInState(bus, "waiting", "running", "elapsed"),
  );
  return units
    .filter(({ id }) => id.endsWith(".timer") && isLasting(id.replace(/timer$/, "service")))
    .map(({ id }) => ({ name: id }));
}

/** The services and timers that the admin has written, masked or enabled, whether or not they run. */
export function listUnitFiles(host: Host): UnitFile[] {
  requireSystemd(host);
  const enabled = new Set(bootLinks(host).flatMap(({ unit, origin }) => (origin === "admin" ? unit : [])));
  return [...new Set([...enabled, ...host.files.list(ADMINS_UNITS)])]
    .filter((name) => /\.(?:service|timer)$/.test(name))
    .map((name) => ({ name, isEnabled: enabled.has(name) }));
}

async function containersOf(engine: Engine): Promise<ListedContainer[]> {
  const { listed, isPodman } = await engine.list();
  return listed.map((entry) => {
    const { id, name, engine, project, state } = containerOf(entry, isPodman);
    const labels = entry.Labels ?? {};
    // An orchestrator or a unit makes its containers anew, and answers for them.
    const isPassing = slotOf(name, labels) !== null || Boolean(labels.PODMAN_SYSTEMD_UNIT);
    return { name, id, engine, project, isRunning: state === "running", isPassing };
  });
}

/** Podman's command is dear, so it runs only if its files show that something has happened. */
async function podmanContainers(host: Host, earlier: ListedContainer[]): Promise<ListedContainer[]> {
  const activity = lastActivity(host);
  const unchanged = earlier.filter((each) => each.activity === activity);
  if (unchanged.length > 0) return unchanged;
  return (await containersOf(podmanCommand(host))).map((each) => ({ ...each, activity }));
}

/** Stopped ones too, which tells them from those that were removed. No engine is woken. */
export async function listContainers(host: Host, earlier: ListedContainer[]): Promise<ListedContainer[]> {
  const lists = await Promise.all([
    ...engineSockets(host).map((socket) =>
      containersOf(socketEngine(host, socket)).catch((error) => (error.isDown ? [] : Promise.reject(error))),
    ),
    needsPodmanCommand(host) ? podmanContainers(host, earlier) : [],
  ]);
  return lists.flat().sort((a, b) => Number(b.isRunning) - Number(a.isRunning));
}
