// What this host runs now. Each subject supplies its parts, and nothing here knows how they are read.

import { Absent, describeError, NeedsRoot } from "../../host/errors.ts";
import type { Host } from "../../host/host.ts";
import * as machine from "../machine/inventory.ts";
import * as network from "../network/inventory.ts";
import * as services from "../services/inventory.ts";
import * as storage from "../storage/inventory.ts";
import type { Listing } from "./item.ts";

export interface Items {
  services: services.Service;
  timers: services.Timer;
  unitFiles: services.UnitFile;
  containers: services.ListedContainer;
  mounts: storage.Mounted;
  swap: storage.SwapArea;
  disks: storage.AttachedDisk;
  ports: network.Port;
  addresses: network.Address;
  routes: network.DefaultRoute;
  bondMembers: network.BondMember;
  memory: machine.InstalledMemory;
}

export type Part = keyof Items;
export type Parts = { [Name in Part]: Items[Name][] | null };

/** A part is null if it could not be read, and empty on a host that has no such thing. */
export interface Inventory extends Parts {
  /** Why a part is null, or lacks some of its items. */
  gaps: Partial<Record<Part, string>>;
}

/** It is given the items of an earlier reading in this boot, so that it need not look up again what is dear. */
type Reader<Name extends Part> = (
  host: Host,
  earlier: Items[Name][],
) => Items[Name][] | Listing<Items[Name]> | Promise<Items[Name][]>;

const READERS: { [Name in Part]: Reader<Name> } = {
  services: services.listServices,
  timers: services.listTimers,
  unitFiles: services.listUnitFiles,
  containers: services.listContainers,
  mounts: storage.listMounts,
  swap: storage.listSwap,
  disks: storage.listDisks,
  ports: network.listPorts,
  addresses: network.listAddresses,
  routes: network.listDefaultRoutes,
  bondMembers: network.listBondMembers,
  memory: machine.listMemory,
};

export const PARTS = Object.keys(READERS) as Part[];
const MOST_ITEMS = 2000;

async function readPart<Name extends Part>(
  host: Host,
  part: Name,
  earlier: Items[Name][],
): Promise<{ items: Items[Name][] | null; gap?: string }> {
  try {
    const found = await READERS[part](host, earlier);
    const { items, incomplete } = Array.isArray(found) ? { items: found, incomplete: undefined } : found;
    const gap = items.length > MOST_ITEMS ? `there are more than ${MOST_ITEMS}` : incomplete;
    return { items: items.slice(0, MOST_ITEMS), gap };
  } catch (error) {
    const isNone = error instanceof Absent && !(error instanceof NeedsRoot);
    return isNone ? { items: [] } : { items: null, gap: describeError(error) };
  }
}

/** It never throws: a part that fails costs no other. It starts programs, so it is not for a login. */
export async function takeInventory(host: Host, earlier: Partial<Parts> = {}): Promise<Inventory> {
  const read = await Promise.all(
    PARTS.map(async (part) => ({ part, ...(await readPart(host, part, earlier[part] ?? [])) })),
  );
  return {
    ...(Object.fromEntries(read.map(({ part, items }) => [part, items])) as Parts),
    gaps: Object.fromEntries(read.flatMap(({ part, gap }) => (gap ? [[part, gap]] : []))),
  };
}
