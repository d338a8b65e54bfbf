import { Absent } from "../../../host/errors.ts";
import type { Host } from "../../../host/host.ts";
import { cronDaemon } from "../../upkeep/cron/daemon.ts";
import { readCrontabs } from "../../upkeep/cron/tables.ts";
import { packageWork } from "../../upkeep/packages/written.ts";
import {
  activeLines,
  type Comparison,
  type Difference,
  fileDifference,
  type Marks,
  markOf,
  UNKNOWN,
  unreadGap,
} from "./marks.ts";

const MOST_TABLES = 5000;

const isSystems = (path: string) => path.startsWith("/etc/");
const ownerOf = (path: string) => path.slice(path.lastIndexOf("/") + 1);

/** A mark is the number of jobs, and a digest of the table. No command is kept. */
function difference(host: Host, path: string, old = "0", mark = "0"): Difference {
  const growth = Number.parseInt(mark, 10) - Number.parseInt(old, 10);
  const action = growth > 0 ? "added" : growth < 0 ? "removed" : "changed";
  const jobs = Math.abs(growth) > 1 ? `${Math.abs(growth)} cron jobs were` : "a cron job was";
  if (isSystems(path)) return fileDifference(host.files, path, action, `${jobs} ${action}`);
  return {
    subject: ownerOf(path),
    user: ownerOf(path),
    action,
    message: `${jobs} ${action} for ${ownerOf(path)}`,
  };
}

export async function compareCronJobs(host: Host, old: Marks | null, since: number): Promise<Comparison> {
  const daemon = cronDaemon(host);
  if (!daemon) throw new Absent("there is no cron");
  const tables = readCrontabs(host, daemon);
  const marks: Marks = {};
  const unread: string[] = [];
  for (const { path, owner, entries, text, unread: reason } of tables.slice(0, MOST_TABLES)) {
    if (reason) {
      unread.push(owner ?? "the system");
      // It may be a whole directory.
      const known = Object.entries(old ?? {}).filter(([each]) => `${each}/`.startsWith(`${path}/`));
      Object.assign(marks, old ? Object.fromEntries(known) : { [path]: UNKNOWN });
    } else if (entries.length > 0) marks[path] = `${entries.length} ${markOf(activeLines(text).join("\n"))}`;
  }
  const gaps = unreadGap("the cron jobs of", unread);
  if (tables.length > MOST_TABLES) gaps.push(`only the first ${MOST_TABLES} crontabs are watched`);

  const before = old ?? marks;
  const changed = Object.keys({ ...before, ...marks }).filter(
    (path) => before[path] !== marks[path] && before[path] !== UNKNOWN,
  );
  const work = changed.some(isSystems) ? await packageWork(host, since) : null;
  const found: Difference[] = [];
  for (const path of changed) {
    if (isSystems(path) && !work) {
      // A later sample can tell whose work it is.
      if (before[path]) marks[path] = before[path];
      else delete marks[path];
    } else if (!isSystems(path) || !work?.explains(path))
      found.push(difference(host, path, before[path], marks[path]));
  }
  return { marks, found, gaps, isPutOff: changed.some(isSystems) && !work };
}
