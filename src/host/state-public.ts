// Root's state directory is private. What any local user may know of it is copied to a directory of its own.

import { chmodSync, mkdirSync } from "node:fs";
import type { Host } from "./host.ts";
import { canOwn, SYSTEM_STATE_DIRECTORY, stateDirectory } from "./state-directory.ts";
import { readState, type StateFormat, updateState } from "./state-file.ts";

const PUBLIC_STATE_DIRECTORY = "/var/lib/sysstatus-public";

/** Only the user who owns the system's state directory may publish. */
export function isPublisher(host: Host): boolean {
  return stateDirectory(host) === host.files.locate(SYSTEM_STATE_DIRECTORY);
}

/** Changes a file that every local user can read. */
export async function updatePublishedState<State>(
  host: Host,
  format: StateFormat<State>,
  change: (state: State) => State,
): Promise<void> {
  const directory = host.files.locate(PUBLIC_STATE_DIRECTORY);
  if (!canOwn(host, directory)) throw new Error(`${directory} is read-only, or another user could change it`);
  mkdirSync(directory, { recursive: true, mode: 0o755 });
  // The timer's umask is 077.
  chmodSync(directory, 0o755);
  await updateState(host, directory, { ...format, isPublic: true }, change);
}

export function publishState<State>(host: Host, format: StateFormat<State>, state: State): Promise<void> {
  return updatePublishedState(host, format, () => state);
}

export function withdrawState(host: Host, { name }: { name: string }): void {
  host.files.remove(`${PUBLIC_STATE_DIRECTORY}/${name}`);
}

/** Null for a later release's file, and on a share, which could hang a login. */
export function readPublishedState<State>(host: Host, format: StateFormat<State>): State | null {
  const directory = host.files.locate(PUBLIC_STATE_DIRECTORY);
  return host.mounts.blockingMountOn(directory) ? null : readState(directory, format);
}
