import { NeedsRoot, orNull } from "../../host/errors.ts";
import { type Host, isSystemdRunning } from "../../host/host.ts";
import type { Finding } from "../../model/finding.ts";
import type { AlertId } from "../../model/kinds.ts";
import type { CollectContext, ViewContext } from "../../model/source.ts";
import type { Parts } from "../../probes/changes/inventory.ts";
import { storedInventory } from "../../probes/changes/inventory-store.ts";
import { isExpected, type Missing, missingLabel, stillMissing } from "../../probes/changes/missing.ts";
import { presentItems } from "../../probes/changes/stored-inventory.ts";
import { listPorts } from "../../probes/network/inventory.ts";
import { needsPodmanCommand } from "../../probes/services/containers/sockets.ts";
import { listContainers } from "../../probes/services/inventory.ts";
import { managerProperty, unlessRefused, withManager } from "../../probes/services/systemd.ts";
import { shellOperands } from "../../util/shell.ts";
import { controlCommand } from "../services/start-command.ts";

interface Data {
  missing: Missing[];
  unknown: string[];
}

const ID = "missing:after-reboot";
const MOST_NAMED = 3;
const MOST_IN_DETAIL = 8;
/** A job can hold a boot up for ever, and must not hide what is missing all that time. */
const MOST_SAMPLES_OF_A_BOOT = 3;

export const section = "boot";

async function isBooting(host: Host): Promise<boolean> {
  if (!isSystemdRunning(host)) return false;
  const state = await withManager(host, "system", (bus) =>
    unlessRefused(managerProperty(bus, "SystemState")),
  );
  return state === "initializing" || state === "starting";
}

export async function collect(host: Host, _: unknown, { config }: CollectContext): Promise<Data> {
  if (host.uid !== 0) throw new NeedsRoot();
  const stored = storedInventory(host);
  const awaited = stored.awaited.filter(isExpected);
  if (awaited.length > 0 && stored.samples === 0 && config.waitsFor === "sample")
    throw new Error("the inventory of this boot could not be stored");
  const isEarly = async () =>
    stored.samples < 2 || (stored.samples <= MOST_SAMPLES_OF_A_BOOT && (await isBooting(host)));
  if (awaited.length === 0 || (await isEarly())) return { missing: [], unknown: [] };
  const found = presentItems(stored);
  // A part that is only cut short has lost the items of whoever has most, and still tells of the rest.
  const isUnknown = ({ part }: Missing) => stored.unread.includes(part);
  const unknown = awaited.filter(isUnknown).map(({ part }) => {
    const things = part === "bondMembers" ? "bond members" : part;
    return `whether the ${things} came back after the reboot is not known: ${stored.gaps[part]}`;
  });
  const known = awaited.filter((each) => !isUnknown(each));
  return { missing: await stillMissing(host, known, found), unknown: [...new Set(unknown)] };
}

/** Services, mounts, ports and Docker's containers are looked at again. The rest waits for the next sample. */
export async function confirm(host: Host, { missing, unknown }: Data): Promise<Data> {
  const lacks = (part: Missing["part"]) => missing.some((each) => each.part === part);
  const found: Partial<Parts> = {};
  if (lacks("ports")) found.ports = orNull(() => listPorts(host, [], false).items);
  if (lacks("containers") && !needsPodmanCommand(host)) found.containers = await listContainers(host, []);
  return { missing: await stillMissing(host, missing, found), unknown };
}

/** The alerts that would tell of the same trouble. */
function troublesOf({ part, item }: Missing): AlertId[] {
  switch (part) {
    case "services":
      return [`unit:${item.name}`];
    case "ports":
      return [`unit:${item.unit}`, `frozen:${item.unit}`];
    case "containers":
      return [`container:${item.name}`, `project:${item.project}`, `unit:${item.engine}.service`];
    case "mounts":
      return [`mount:${item.name}`];
    case "addresses":
      return [`interface:${item.link}`];
    case "bondMembers":
      return [`interface:${item.link}`, `interface:${item.bond}`];
    case "disks":
      return item.arrays.map((array) => `array:${array}` as const);
    case "memory":
      return [];
  }
}

export function withoutNamed(data: Data, named: ReadonlySet<string>): Data {
  return { ...data, missing: data.missing.filter((each) => !troublesOf(each).some((id) => named.has(id))) };
}

/** Only where one command brings back the first thing named, which the others may need. */
function nextStep({ part, item }: Missing): string {
  if (part === "services") return controlCommand("start", item.name);
  if (part === "containers") return `${item.engine} start ${shellOperands(item.name)}`;
  return `sysstatus why ${ID}`;
}

export function alerts({ missing }: Data, _: unknown, { display }: ViewContext): Finding[] {
  const [first] = missing;
  if (!first) return [];
  const labels = missing.map((each) => missingLabel(each, display));
  const named = labels.slice(0, MOST_NAMED).join(", ");
  const more = labels.slice(MOST_NAMED);
  const rest = more.slice(0, MOST_IN_DETAIL).join(", ") + (more.length > MOST_IN_DETAIL ? ", …" : "");
  return [
    {
      id: ID,
      severity: "warning",
      message: `${named}${more.length > 0 ? ` and ${more.length} more` : ""} did not come back after the reboot`,
      detail:
        more.length > 0 ? `also ${rest}` : `${labels.length > 1 ? "they were" : "it was"} there until then`,
      next: nextStep(first),
      since: Math.min(...missing.map(({ since }) => since)),
    },
  ];
}

export function unknowns({ unknown }: Data): string[] {
  return unknown;
}
