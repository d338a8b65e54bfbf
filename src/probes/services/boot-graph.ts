// Whether a unit would be started after a reboot, by following what pulls it in back to the default target.

import type { Bus } from "../../host/bus.ts";
import type { Host } from "../../host/host.ts";
import { bootLinks } from "./boot-units.ts";
import { unitProperties, unitStates, withManager } from "./systemd.ts";

export interface BootNode {
  unit: string;
  names: string[];
  isActive: boolean;
  loadState: string;
  /** `enabled`, `disabled`, `static`, `transient` and so on. */
  fileState: string;
  file: string;
  /** The units that would still pull it in after a reboot, if they started themselves. */
  parents: string[];
  /** The sockets, timers and paths that start it on demand. */
  triggers: string[];
  requires: string[];
}

const PULLED_IN_BY = ["WantedBy", "RequiredBy", "BoundBy", "UpheldBy"] as const;
const BUS_SERVICES = ["/usr/share", "/usr/local/share"].map((root) => `${root}/dbus-1/system-services`);
/** As shipped, these name no service or timer themselves, so only a link ties one to them. */
const LINKED_TARGETS = ["multi-user.target", "timers.target"];

const listOf = (value: unknown) => (Array.isArray(value) ? value.map(String) : []);

/** systemd goes by the links of its last reload, and makes no difference for those in /run. */
function lastingParents(host: Host, names: string[], loaded: string[]): string[] {
  const links = bootLinks(host).filter(({ unit }) => names.includes(unit));
  const linked = links.filter(({ origin }) => origin !== "runtime").map(({ wantedBy }) => wantedBy);
  const needsLink = (parent: string) =>
    links.some(({ wantedBy }) => wantedBy === parent) ||
    (LINKED_TARGETS.includes(parent) &&
      !names[0]?.endsWith(".target") &&
      !["", ".d"].some((suffix) => host.files.exists(`/etc/systemd/system/${parent}${suffix}`)));
  return [...new Set([...linked, ...loaded.filter((parent) => !needsLink(parent))])];
}

async function readNode(host: Host, bus: Bus, name: string): Promise<BootNode | null> {
  const [state] = await unitStates(bus, [name]);
  if (!state) return null;
  const facts = await unitProperties(bus, state, "Unit", [
    ...PULLED_IN_BY,
    "TriggeredBy",
    "Requires",
    "Names",
    "UnitFileState",
    "FragmentPath",
  ]);
  const names = [state.id, ...listOf(facts.Names)];
  const loaded = PULLED_IN_BY.flatMap((key) => listOf(facts[key]));
  return {
    unit: state.id,
    names,
    isActive: state.activeState === "active",
    loadState: state.loadState,
    fileState: String(facts.UnitFileState ?? ""),
    file: String(facts.FragmentPath ?? ""),
    parents: lastingParents(host, names, loaded),
    triggers: listOf(facts.TriggeredBy),
    requires: listOf(facts.Requires),
  };
}

/** Null for a name that systemd rejects, such as a template's. */
export function bootNode(host: Host, unit: string): Promise<BootNode | null> {
  return host.once(`boot node ${unit}`, () =>
    withManager(host, "system", (bus) => readNode(host, bus, unit)),
  );
}

export async function bootNodes(host: Host, units: string[]): Promise<BootNode[]> {
  return (await Promise.all(units.map((unit) => bootNode(host, unit)))).filter((node) => node !== null);
}

/** Whether a reboot would find a file that it can start the unit from. A mask in /run ends with the boot. */
export function hasLastingFile({ loadState, fileState, file }: BootNode): boolean {
  if (fileState === "masked-runtime") return true;
  return (
    loadState === "loaded" && fileState !== "masked" && !/^\/run\/systemd\/(?:system|transient)\//.test(file)
  );
}

function busActivated(host: Host): string[] {
  const { files } = host;
  const unitIn = (path: string) => /^SystemdService=(\S+)/m.exec(files.read(path, 4096) ?? "")?.[1] ?? [];
  return host.once(busActivated, () =>
    BUS_SERVICES.flatMap((folder) => files.list(folder).flatMap((name) => unitIn(`${folder}/${name}`))),
  );
}

/** With `onDemand`, it is enough that a socket, a timer or a call over the bus would start the unit itself. */
export async function startsAtBoot(host: Host, unit: string, { onDemand = true } = {}): Promise<boolean> {
  const goal = (await bootNode(host, "default.target"))?.unit;
  const seen = new Set([unit]);
  for (let level = [unit]; level.length > 0; ) {
    const nodes = (await bootNodes(host, level)).filter(hasLastingFile);
    level = [];
    for (const node of nodes) {
      const mayWait = onDemand || !node.names.includes(unit);
      // A device pulls in what its udev rules name.
      if (node.unit === goal || (node.unit.endsWith(".device") && node.isActive)) return true;
      if (mayWait && node.names.some((name) => busActivated(host).includes(name))) return true;
      const further = [...node.parents, ...(mayWait ? node.triggers : [])].filter((name) => !seen.has(name));
      for (const name of further) seen.add(name);
      level.push(...further);
    }
  }
  return false;
}
