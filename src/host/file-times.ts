import { statSync } from "node:fs";
import { groupBy } from "../util/lists.ts";
import { errorCode, TimedOut } from "./errors.ts";
import type { Host } from "./host.ts";
import { requireAnswer } from "./user-files.ts";

export interface DatedFile {
  path: string;
  /** Milliseconds since the epoch. */
  modifiedAt: number;
}

/** Keeps a command line well below the kernel's limit. */
const PATHS_PER_CHILD = 500;

function datedHere(host: Host, path: string): DatedFile[] {
  if (host.deadline.remainingMs() === 0) throw new TimedOut("not all files were read in time");
  try {
    return [{ path, modifiedAt: Math.floor(statSync(path).mtimeMs) }];
  } catch (error) {
    if (["ENOENT", "ENOTDIR"].includes(errorCode(error) ?? "")) return [];
    throw error;
  }
}

async function datedInChild(host: Host, paths: string[], mount: string): Promise<DatedFile[]> {
  const result = await host.run("stat", ["-L", "-c", "%Y %n", "--", ...paths]);
  requireAnswer(result, mount);
  return [...result.stdout.matchAll(/^(-?\d+) (\/.*)$/gm)].map(([, seconds, path = ""]) => ({
    path,
    modifiedAt: Number(seconds) * 1000,
  }));
}

/** When each of these absolute paths was last written; those that do not exist are left out. Any may lie on a dead share. */
export async function modificationTimes(host: Host, paths: string[]): Promise<DatedFile[]> {
  const dated: DatedFile[][] = [];
  for (const [mount, group] of groupBy(paths, (path) => host.mounts.blockingMountOn(path))) {
    if (!mount) dated.push(group.flatMap((path) => datedHere(host, path)));
    else
      for (let start = 0; start < group.length; start += PATHS_PER_CHILD)
        dated.push(await datedInChild(host, group.slice(start, start + PATHS_PER_CHILD), mount));
  }
  return dated.flat();
}
