import { accessSync, constants, existsSync } from "node:fs";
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

function lastingDirectories(host: Host): string[] {
  const { XDG_STATE_HOME } = host.env;
  return [
    XDG_STATE_HOME?.startsWith("/") && `${XDG_STATE_HOME}/sysstatus`,
    host.uid === 0
      ? host.files.locate(SYSTEM_STATE_DIRECTORY)
      : host.home && `${host.home}/.local/state/sysstatus`,
  ].flatMap((directory) => directory || []);
}

/**
 * Where this user's data outlives a reboot, or else the cache directory. It may not exist yet, and a
 * login must leave the writing to a worker, since a write to a frozen filesystem waits for ever.
 */
export function stateDirectory(host: Host): string | null {
  return lastingDirectories(host).find((directory) => canOwn(host, directory)) ?? host.cacheDirectory;
}

/** The directory that the cache stands in for, if it can still be read and trusted. */
export function readOnlyStateDirectory(host: Host): string | null {
  if (stateDirectory(host) !== host.cacheDirectory) return null;
  const isReadable = (directory: string) =>
    !host.mounts.blockingMountOn(directory) &&
    existsSync(directory) &&
    whoElseCanChange(directory, host.uid) === null;
  return lastingDirectories(host).find(isReadable) ?? null;
}
