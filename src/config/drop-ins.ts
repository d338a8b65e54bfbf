// The files of a conf.d directory. The login hook lists the same ones, to tell when its stored banner is outdated.

import { dirname } from "node:path";
import { realFiles } from "../host/files.ts";
import type { Host } from "../host/host.ts";
import { inspectEntry } from "../host/path-walk.ts";
import { WRITABLE_BY_ALL } from "../host/trust.ts";
import { listUserDirectory } from "../host/user-files.ts";

export const DROP_IN_DIRECTORY = "conf.d";
const MOST_DROP_INS = 256;

/** What editors and package managers leave behind is hidden or has another ending. */
export function isDropInName(name: string): boolean {
  return name.endsWith(".jsonc") && !name.startsWith(".");
}

/** Anybody can make a /tmp/conf.d, which must not become part of everybody's `-c /tmp/test.jsonc`. */
function isStrangers(host: Host, directory: string): boolean {
  const isShared = (realFiles.stat(dirname(directory))?.mode ?? 0) & WRITABLE_BY_ALL;
  return isShared !== 0 && ![0, host.uid].includes(inspectEntry(directory)?.uid ?? 0);
}

/** The paths, in the order in which they are merged. Throws if the directory is there but cannot be listed. */
export async function listDropIns(host: Host, directory: string): Promise<string[]> {
  const isLocal = !host.mounts.blockingMountOn(directory);
  if (isLocal && (!realFiles.exists(directory) || isStrangers(host, directory))) return [];
  const names = (await listUserDirectory(host, directory)).filter(isDropInName).sort();
  if (names.length > MOST_DROP_INS) throw new Error(`it has more than ${MOST_DROP_INS} files`);
  return names.map((name) => `${directory}/${name}`);
}
