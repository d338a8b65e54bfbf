import { accessSync, constants } from "node:fs";
import { orNull } from "./errors.ts";
import type { Host } from "./host.ts";
import { nearestExisting } from "./path-walk.ts";
import { whoElseCanChange } from "./trust.ts";

export const SYSTEM_STATE_DIRECTORY = "/var/lib/sysstatus";

export function canOwn(host: Host, directory: string): boolean {
  if (host.mounts.blockingMountOn(directory)) return false;
  const existing = nearestExisting(directory);
  // On success Node returns undefined, and Bun null.
  const isWritable = orNull(() => accessSync(existing, constants.W_OK) ?? true) !== null;
  return isWritable && whoElseCanChange(existing, host.uid) === null;
}

/**
 * Where this user's data outlives a reboot, or else the cache directory. It may not exist yet, and a
 * login must leave the writing to a worker, since a write to a frozen filesystem waits for ever.
 */
export function stateDirectory(host: Host): string | null {
  const { XDG_STATE_HOME } = host.env;
  const candidates = [
    XDG_STATE_HOME?.startsWith("/") && `${XDG_STATE_HOME}/sysstatus`,
    host.uid === 0
      ? host.files.locate(SYSTEM_STATE_DIRECTORY)
      : host.home && `${host.home}/.local/state/sysstatus`,
  ];
  return candidates.find((directory) => directory && canOwn(host, directory)) || host.cacheDirectory;
}
