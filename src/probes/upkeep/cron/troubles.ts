import { Absent, NeedsRoot } from "../../../host/errors.ts";
import type { Host } from "../../../host/host.ts";
import { cronDaemon } from "./daemon.ts";
import { type BrokenProgram, brokenPrograms } from "./programs.ts";
import { type Crontab, misnamedScripts, readCrontabs } from "./tables.ts";

export type TroubledCrontab = Crontab & { broken: BrokenProgram[] };

const FIRST_ORDINARY_UID = 1000;

/** The crontabs of the system, root and services that have a fault or cannot be read. People mind their own. */
export function troubledCrontabs(host: Host): TroubledCrontab[] {
  const daemon = cronDaemon(host);
  if (daemon === null) throw new Absent("there is no cron");
  if (host.uid !== 0) throw new NeedsRoot();
  const tables = readCrontabs(host, daemon, (_, uid) => uid !== undefined && uid < FIRST_ORDINARY_UID);
  return [...tables, ...(daemon === "debian" ? misnamedScripts(host) : [])]
    .map((table) => ({ ...table, broken: table.whyIgnored ? [] : brokenPrograms(host, table.entries) }))
    .filter(({ whyIgnored, unread, broken }) => whyIgnored || unread || broken.length > 0);
}
