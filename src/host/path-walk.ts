import { existsSync, lstatSync, readlinkSync, type Stats } from "node:fs";
import { dirname } from "node:path";
import { orNull } from "./errors.ts";

const MOST_LINKS = 40;

export type Inspect = (path: string) => Stats | null;

export const inspectEntry: Inspect = (entry) =>
  orNull(() => lstatSync(entry, { throwIfNoEntry: false })) ?? null;

/** `target` itself, or else the closest directory above it that exists. */
export function nearestExisting(target: string): string {
  let existing = target;
  while (!existsSync(existing)) existing = dirname(existing);
  return existing;
}

/** Looks at each directory once, since most paths begin alike. */
export function rememberingInspect(): Inspect {
  const directories = new Map<string, Stats>();
  return (entry) => {
    const stats = directories.get(entry) ?? inspectEntry(entry);
    if (stats?.isDirectory()) directories.set(entry, stats);
    return stats;
  };
}

/** Quicker than `join`, which would go over the whole path again. */
function stepFrom(directory: string, name: string): string {
  if (name === "" || name === ".") return directory;
  if (name === "..") return dirname(directory);
  return directory === "/" ? `/${name}` : `${directory}/${name}`;
}

/**
 * Every path that the kernel passes on its way to `target`, links and their targets included. Each is
 * yielded before it is touched, so a caller can stop short of a mount that would hang.
 */
export function* walkPath(target: string, inspect = inspectEntry): Generator<string> {
  const absolute = target.startsWith("/") ? target : `${process.cwd()}/${target}`;
  const pending = absolute.split("/");
  let current = "/";
  let links = 0;
  yield current;
  for (let name = pending.shift(); name !== undefined; name = pending.shift()) {
    const next = stepFrom(current, name);
    if (next === current) continue;
    yield next;
    const stats = inspect(next);
    if (!stats) return;
    if (!stats.isSymbolicLink()) {
      current = next;
      continue;
    }
    const link = orNull(() => readlinkSync(next));
    if (link === null || ++links > MOST_LINKS) return;
    if (link.startsWith("/")) current = "/";
    pending.unshift(...link.split("/"));
  }
}
