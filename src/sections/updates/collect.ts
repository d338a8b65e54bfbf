import type { Host } from "../../host/host.ts";
import type { Stamps } from "../../model/source.ts";
import { findManager, lastChange, listsChangedAt } from "../../probes/upkeep/packages/managers.ts";
import { pendingUpdates, type Updates } from "../../probes/upkeep/packages/pending.ts";
import type { UpdatesOptions } from "./options.ts";

export function collect(host: Host, { manager }: UpdatesOptions): Promise<Updates> {
  return pendingUpdates(host, findManager(host, manager));
}

export function survey(host: Host, options: UpdatesOptions): Stamps {
  const manager = findManager(host, options.manager);
  // A change on a share goes unnoticed until the result is old.
  const isLocal = (paths: string[]) => !paths.some((path) => host.mayHang(path));
  return {
    truth: `${manager.name} ${isLocal(manager.database) && lastChange(host, manager.database)}`,
    freshness: String(isLocal(manager.listPlaces) && listsChangedAt(host, manager)),
  };
}
