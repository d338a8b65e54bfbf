import type { Host } from "../../host/host.ts";
import type { CacheTriggers } from "../../model/source.ts";
import { findManager, lastChange, listsChangedAt } from "../../probes/upkeep/packages/managers.ts";
import { pendingUpdates, type Updates } from "../../probes/upkeep/packages/pending.ts";
import type { UpdatesOptions } from "./options.ts";

export function collect(host: Host, { manager }: UpdatesOptions): Promise<Updates> {
  return pendingUpdates(host, findManager(host, manager));
}

export function cacheTriggers(host: Host, options: UpdatesOptions): CacheTriggers {
  const manager = findManager(host, options.manager);
  // A change on a share goes unnoticed until the result is old.
  const isLocal = (paths: string[]) => !paths.some((path) => host.mayHang(path));
  return {
    dropOnChange: `${manager.name} ${isLocal(manager.database) && lastChange(host, manager.database)}`,
    refreshOnChange: String(isLocal(manager.listPlaces) && listsChangedAt(host, manager)),
  };
}
