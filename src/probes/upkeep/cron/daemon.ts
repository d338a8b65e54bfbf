// Which cron is installed, and which files it takes.

import type { Host } from "../../../host/host.ts";
import { WRITABLE_BY_ALL, WRITABLE_BY_GROUP } from "../../../host/trust.ts";
import { packagesWithLine } from "../packages/dpkg-status.ts";

export type CronDaemon = "debian" | "cronie" | "busybox";

type Ownership = Record<"uid" | "mode" | "nlink", number>;

export const SYSTEM_TABLE = "/etc/crontab";
export const SYSTEM_FOLDER = "/etc/cron.d";
export const SPOOLS: Record<CronDaemon, string[]> = {
  debian: ["/var/spool/cron/crontabs"],
  cronie: ["/var/spool/cron", "/var/spool/cron/tabs"],
  busybox: ["/var/spool/cron/crontabs"],
};

/** Null if there is none whose rules we know. */
export function cronDaemon({ files }: Host): CronDaemon | null {
  if (files.exists("/usr/sbin/cron") && files.exists("/var/lib/dpkg/info/cron.list")) return "debian";
  if (files.exists("/usr/bin/cronnext")) return "cronie";
  if (!files.hasEntry("/usr/sbin/crond")) return null;
  if (files.linkTarget("/usr/sbin/crond")?.endsWith("busybox")) return "busybox";
  return files.exists("/etc/sysconfig/crond") ? "cronie" : null;
}

/** `MAILTO=` is a syntax error to the cron of Debian 12, revision 162, and none to that of Debian 13. */
export function takesEmptyValue(host: Host): boolean {
  return host.once(takesEmptyValue, () => {
    const version = packagesWithLine(host.files, "Package: cron")[0]?.version ?? "";
    return !(Number(/^3\.0pl1-(\d+)/.exec(version)?.[1]) <= 162);
  });
}

/** Whether a file of this name in /etc/cron.d is read. Debian's run-parts has the same rule as its cron. */
export function takesName(daemon: CronDaemon, name: string): boolean {
  return daemon === "debian" ? /^[\w-]+$/.test(name) : !/^[.#]|(?:~|\.rpm(?:save|orig|new))$/.test(name);
}

/** A dot is also how a job is switched off, so only an ending that states a file's type counts as a slip. */
export function isMisnamed(name: string, siblings: string[]): boolean {
  const stem = /^(\w[\w.-]*)\.(?:cron|crontab|conf|job|sh|bash|py|pl|php|rb)$/.exec(name)?.[1];
  return stem !== undefined && !siblings.includes(stem);
}

/** Why the daemon refuses a file for its owner or mode. `uid` is that of the user whose crontab it is, if any. */
export function refusal(host: Host, daemon: CronDaemon, file: Ownership, uid: number | null): string | null {
  if (daemon === "busybox") return null;
  const settings = daemon === "cronie" ? host.files.read("/etc/sysconfig/crond") : null;
  // With -p, cronie takes any file.
  if (/^CRONDARGS=.*-\w*p/m.test(settings ?? "")) return null;
  if (file.uid !== 0 && file.uid !== uid) return "it has the wrong owner";
  if (file.mode & (WRITABLE_BY_GROUP | WRITABLE_BY_ALL)) return "others may write to it";
  // Other distributions than Red Hat's may have patched this rule.
  if (settings !== null && (file.mode & 0o7533) !== 0o400) return "its mode is neither 644 nor 600";
  if (daemon === "cronie") return null;
  if (uid !== null && (file.mode & 0o7777) !== 0o600) return "its mode is not 600";
  return file.nlink === 1 ? null : "it has a second hard link";
}
