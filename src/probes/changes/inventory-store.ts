import type { Host } from "../../host/host.ts";
import { readProcess } from "../../host/process-table.ts";
import { stateDirectory } from "../../host/state-directory.ts";
import { readState, updateState } from "../../host/state-file.ts";
import { bootId } from "../machine/system.ts";
import { listServices } from "../services/inventory.ts";
import { type Inventory, PARTS, takeInventory } from "./inventory.ts";
import { CHANGE_RECORD } from "./record.ts";
import { inBoot, NO_INVENTORY, presentItems, type StoredInventory, withReading } from "./stored-inventory.ts";

/** A container may have its host's boot id, but its first process starts anew. */
function inThisBoot(host: Host, stored: StoredInventory): StoredInventory {
  return inBoot(stored, `${bootId(host)} ${readProcess(host.files, 1)?.startTicks ?? ""}`, host.now());
}

/** The inventory of this boot, as it was last stored. */
export function storedInventory(host: Host): StoredInventory {
  return host.once(storedInventory, () => {
    const directory = stateDirectory(host);
    const record = directory === null ? null : readState(directory, CHANGE_RECORD);
    return inThisBoot(host, record?.inventory ?? NO_INVENTORY);
  });
}

/** One reading serves every step of a sample. */
export function sampledInventory(host: Host): Promise<Inventory> {
  return host.once(sampledInventory, () => takeInventory(host, presentItems(storedInventory(host))));
}

async function update(host: Host, change: (stored: StoredInventory) => StoredInventory): Promise<void> {
  const directory = stateDirectory(host);
  if (directory === null) return;
  await updateState(host, directory, CHANGE_RECORD, (record) => ({
    ...record,
    inventory: change(inThisBoot(host, record.inventory)),
  }));
}

/** The sample's first step. Its checks then read the result with `storedInventory`. */
export async function recordInventory(host: Host): Promise<void> {
  if (host.platform !== "linux") return;
  const { gaps, ...parts } = await sampledInventory(host);
  const unread = PARTS.filter((part) => parts[part] === null);
  await update(host, (stored) => ({
    ...withReading(stored, parts, host.now()),
    unread,
    gaps,
    samples: stored.samples + 1,
  }));
}

/** For a host without the timer, whose checks are made after a login. It does not count as a sample. */
export function recordServices(host: Host): Promise<void> {
  return update(host, (stored) =>
    withReading(stored, { services: listServices(host, stored.parts.services) }, host.now()),
  );
}
