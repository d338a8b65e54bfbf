import { readBytes, realFiles, writeAtomically } from "./files.ts";
import type { Host } from "./host.ts";
import { readOnlyStateDirectory } from "./state-directory.ts";

/**
 * While the state's disk is read-only the cache stands in, and must go on from what was stored, such as snoozes.
 * `except` names the files whose readers look in both places themselves.
 */
export function carryOverState(host: Host, except: RegExp): void {
  const source = readOnlyStateDirectory(host);
  if (source === null || host.cacheDirectory === null) return;
  for (const name of realFiles.list(source).filter((each) => each.endsWith(".json") && !except.test(each))) {
    const [stored, copy] = [`${source}/${name}`, `${host.cacheDirectory}/${name}`];
    const stats = realFiles.stat(stored);
    // The mark tells which content was copied, whatever the clock has done since.
    const [mark, version] = [`${copy}.origin`, `${stats?.ino} ${stats?.mtimeMs}`];
    if (!stats?.isFile() || (realFiles.read(mark) === version && realFiles.exists(copy))) continue;
    writeAtomically(copy, readBytes(stored), 0o600);
    writeAtomically(mark, version, 0o600);
  }
}
