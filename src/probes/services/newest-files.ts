import { describeError, TimedOut } from "../../host/errors.ts";
import { type DatedFile, modificationTimes } from "../../host/file-times.ts";
import { expandGlob, isGlob } from "../../host/glob.ts";
import type { Host } from "../../host/host.ts";

/** What a path or a glob from the config matches, newest first. Throws if any part cannot be read, since the newest may be there. */
export async function newestFiles(host: Host, pattern: string): Promise<DatedFile[]> {
  host.requireTrustedConfig();
  const absolute = host.besideConfig(pattern);
  const giveUp = (_: string, error: unknown) => {
    throw error;
  };
  try {
    const paths = isGlob(pattern) ? await expandGlob(host, absolute, giveUp) : [absolute];
    return (await modificationTimes(host, paths)).sort((a, b) => b.modifiedAt - a.modifiedAt);
  } catch (error) {
    throw error instanceof TimedOut ? error : new Error(`${pattern}: ${describeError(error)}`);
  }
}
