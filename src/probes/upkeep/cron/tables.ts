import { describeError, errorCode } from "../../../host/errors.ts";
import type { Host } from "../../../host/host.ts";
import { inspectEntry } from "../../../host/path-walk.ts";
import { readEntry } from "../../../host/spool.ts";
import {
  type CronDaemon,
  isMisnamed,
  refusal,
  SPOOLS,
  SYSTEM_FOLDER,
  SYSTEM_TABLE,
  takesEmptyValue,
  takesName,
} from "./daemon.ts";
import { type CronEntry, parseCrontab } from "./syntax.ts";

export interface Crontab {
  path: string;
  /** Null for a system crontab. */
  owner: string | null;
  entries: CronEntry[];
  /** It may hold passwords. */
  text: string;
  /** Why cron runs none of it. It never quotes the file. */
  whyIgnored: string | null;
  /** Why we could not read it. */
  unread: string | null;
}

const MAX_BYTES = 256 * 1024;
const ON_A_SHARE = "it is on a network or FUSE mount";
const BAD_NAME = "its name has a dot";

function uidOf(host: Host, name: string): number | undefined {
  return host.once(uidOf, () => new Map(host.accounts.map(({ name, uid }) => [name, uid]))).get(name);
}

/** A directory service is never asked, so where there is one, any plausible name may be a user's. */
function mayBeUser(host: Host, name: string): boolean {
  if (uidOf(host, name) !== undefined) return true;
  const sources = host.once(mayBeUser, () => host.files.read("/etc/nsswitch.conf") ?? "");
  const named = /^passwd:([^#\n]*)/m.exec(sources)?.[1]?.match(/\S+/g) ?? [];
  return !name.includes("/") && named.some((source) => !["files", "systemd"].includes(source));
}

function blank(path: string, owner: string | null): Crontab {
  return { path, owner, entries: [], text: "", whyIgnored: null, unread: null };
}

/** Null where there is no file. */
function readCrontab(host: Host, daemon: CronDaemon, path: string, owner: string | null): Crontab | null {
  const { files } = host;
  const table = blank(path, owner);
  if (host.mayHang(path)) return { ...table, unread: ON_A_SHARE };
  const entry = inspectEntry(files.locate(path));
  if (entry === null || entry.isDirectory()) return null;
  const isLink = entry.isSymbolicLink();
  if (isLink && (owner !== null || entry.uid !== 0))
    return daemon === "debian"
      ? { ...table, whyIgnored: owner === null ? "the link has the wrong owner" : "it is a link" }
      : { ...table, unread: "it is a user's link" };
  const target = isLink ? files.resolve(path) : path;
  if (target === null) return { ...table, whyIgnored: "it is a link that leads nowhere" };
  const stats = isLink ? files.stat(target) : entry;
  // A link to /dev/null switches a job off.
  if (!stats?.isFile()) return null;
  const refused = refusal(host, daemon, stats, owner === null ? null : (uidOf(host, owner) ?? stats.uid));
  // Whoever can replace the link's target could make it lead to a secret.
  if (isLink && refused) return { ...table, whyIgnored: refused };
  if (stats.size > MAX_BYTES) return { ...table, whyIgnored: refused, unread: "it is too large" };
  try {
    const text = readEntry(files, target, MAX_BYTES).toString();
    const { entries, mistake } = parseCrontab(text, owner, {
      mayBeUser: (name) => mayBeUser(host, name),
      takesEmptyValue: () => takesEmptyValue(host),
    });
    // No work is lost with a file that holds only comments and settings.
    const holdsWork = entries.length > 0 || /^[ \t]*[^#\s][^=\n]*$/m.test(text);
    const whyIgnored = refused ?? (daemon === "debian" ? mistake : null);
    return { ...table, entries, text, whyIgnored: holdsWork ? whyIgnored : null };
  } catch (error) {
    return errorCode(error) === "ENOENT" ? null : { ...table, unread: describeError(error) };
  }
}

function inFolder(host: Host, folder: string, read: (name: string, all: string[]) => Crontab | null) {
  if (host.mayHang(folder)) return [{ ...blank(folder, null), unread: ON_A_SHARE }];
  return host.files
    .list(folder)
    .sort()
    .flatMap((name, _, all) => read(name, all) ?? []);
}

function systemTables(host: Host, daemon: CronDaemon): Crontab[] {
  if (daemon === "busybox") return [];
  const main = readCrontab(host, daemon, SYSTEM_TABLE, null);
  const others = inFolder(host, SYSTEM_FOLDER, (name, all) => {
    const read = () => readCrontab(host, daemon, `${SYSTEM_FOLDER}/${name}`, null);
    if (takesName(daemon, name)) return read();
    const table = isMisnamed(name, all) ? read() : null;
    return table?.entries.length ? { ...table, whyIgnored: BAD_NAME } : null;
  });
  return main ? [main, ...others] : others;
}

/** The system's crontabs, and those of the users who are wanted. Only root can read the latter. */
export function readCrontabs(
  host: Host,
  daemon: CronDaemon,
  isWanted: (user: string, uid: number | undefined) => boolean = () => true,
): Crontab[] {
  const ofUsers = SPOOLS[daemon].flatMap((spool) =>
    inFolder(host, spool, (name) =>
      mayBeUser(host, name) && isWanted(name, uidOf(host, name))
        ? readCrontab(host, daemon, `${spool}/${name}`, name)
        : null,
    ),
  );
  return [...systemTables(host, daemon), ...ofUsers];
}

/** The programs in /etc/cron.daily and its like that Debian's run-parts passes over for their names. */
export function misnamedScripts(host: Host): Crontab[] {
  return ["hourly", "daily", "weekly", "monthly", "yearly"].flatMap((period) =>
    inFolder(host, `/etc/cron.${period}`, (name, all) => {
      const path = `/etc/cron.${period}/${name}`;
      const stats = isMisnamed(name, all) && !host.mayHang(path) ? host.files.stat(path) : null;
      return stats?.isFile() && stats.mode & 0o111 ? { ...blank(path, null), whyIgnored: BAD_NAME } : null;
    }),
  );
}
