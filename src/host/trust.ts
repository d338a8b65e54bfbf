import { type Stats, statSync } from "node:fs";
import { orNull } from "./errors.ts";
import { rememberingInspect, walkPath } from "./path-walk.ts";

export const WRITABLE_BY_GROUP = 0o020;
export const WRITABLE_BY_ALL = 0o002;
export const STICKY = 0o1000;

function flaw(stats: Stats, uid: number, isTarget: boolean): string | null {
  if (stats.uid !== 0 && stats.uid !== uid) return `belongs to user ${stats.uid}`;
  if (stats.isSymbolicLink()) return null;
  // In a sticky directory such as /tmp, others can add entries but cannot replace ours.
  if (stats.isDirectory() && stats.mode & STICKY && !isTarget) return null;
  if (stats.mode & WRITABLE_BY_ALL) return "is writable by everyone";
  return stats.mode & WRITABLE_BY_GROUP ? `is writable by group ${stats.gid}` : null;
}

/**
 * Says how someone other than root and `uid` could change `target`, or null if nobody could. Like sshd's
 * StrictModes, it looks at the file and at every directory and link that leads to it.
 */
export function whoElseCanChange(target: string, uid = 0, inspect = rememberingInspect()): string | null {
  const steps = [...walkPath(target, inspect)];
  for (const [index, step] of steps.entries()) {
    const isTarget = index === steps.length - 1;
    // /dev/stdin and /dev/fd/N end in a link to a pipe, which has an owner but no path.
    const stats = inspect(step) ?? orNull(() => statSync(target));
    const problem = stats ? flaw(stats, uid, isTarget) : "does not exist";
    if (problem) return `${step} ${problem}`;
  }
  return null;
}
