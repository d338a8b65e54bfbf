import { orNull } from "../../host/errors.ts";
import { lastRecords } from "../../host/file-records.ts";
import { realFiles } from "../../host/files.ts";
import type { Host } from "../../host/host.ts";

export interface RotatedFile {
  path: string;
  /** Nothing in it is newer than this. */
  changed: number;
}

const WTMP = "/var/log/wtmp";
/** Debian's place, and that of wtmpdb's authors. */
const DATABASES = ["/var/log/wtmp.db", "/var/lib/wtmpdb/wtmp.db"];
/** logrotate adds a number or a date, and `wtmpdb rotate` a date. `last` cannot read a compressed file. */
const ROTATED_WTMP = /^wtmp[.-][\d-]+$/;
const ROTATED_DATABASE = /^wtmp(?:\.db[.-][\d-]+|_\d+\.db)$/;

const RECORD_BYTES = ["arm64", "s390x", "loong64"].includes(process.arch) ? 400 : 384;
const HOST_FIELD = { start: 76, end: 332 };
const RECORDS_SEARCHED = 10_000;
const SECONDS_FIELD = RECORD_BYTES === 400 ? 344 : 340;
const [LOGIN_RECORD, LOGOUT_RECORD] = [7, 8];
/** A script opens its next terminal within this many seconds of closing one. */
const SCRIPT_PAUSE = 5;

export function isWtmpdb(host: Host): boolean {
  return host.once(isWtmpdb, () => {
    const program = host.findProgram("last") ?? host.findProgram("wtmpdb");
    return program !== null && (realFiles.resolve(program)?.endsWith("/wtmpdb") ?? false);
  });
}

/** The file that `last` reads unless told otherwise; null if there is none, or if looking could hang. */
export function presentFile(host: Host): string | null {
  const isThere = (path: string) => !host.mayHang(path) && host.files.exists(path);
  return (isWtmpdb(host) ? DATABASES : [WTMP]).find(isThere) ?? null;
}

/** The newest first. */
export function rotatedFiles(host: Host): RotatedFile[] {
  const directory = presentFile(host)?.replace(/[^/]+$/, "");
  if (!directory) return [];
  const pattern = isWtmpdb(host) ? ROTATED_DATABASE : ROTATED_WTMP;
  return host.files
    .list(directory)
    .flatMap((name) => {
      const stats = pattern.test(name) ? host.files.stat(directory + name) : null;
      return stats?.isFile() && stats.size > 0 ? { path: directory + name, changed: stats.mtimeMs } : [];
    })
    .sort((a, b) => b.changed - a.changed);
}

function searchForLineBreak(file: string): boolean {
  for (const records of lastRecords(file, RECORD_BYTES, RECORDS_SEARCHED)) {
    for (let at = records.indexOf(10); at >= 0; at = records.indexOf(10, at + 1)) {
      const offset = at % RECORD_BYTES;
      if (offset >= HOST_FIELD.start && offset < HOST_FIELD.end) return true;
    }
  }
  return false;
}

/** Any user can choose a record's host, through utempter, and `last` prints a line break in it as it is. */
export function hasLineBreakInHost(host: Host, path: string): boolean {
  return !isWtmpdb(host) && orNull(() => searchForLineBreak(host.files.locate(path))) === true;
}

function searchForScripts(file: string): Set<string> {
  const scripted = new Set<string>();
  const latest = new Map<number, { key: string; end: number | null }>();
  const byTerminal = new Map<string, { end: number | null }>();
  for (const records of lastRecords(file, RECORD_BYTES, RECORDS_SEARCHED)) {
    for (let at = 0; at + RECORD_BYTES <= records.length; at += RECORD_BYTES) {
      const type = records[at];
      if (type !== LOGIN_RECORD && type !== LOGOUT_RECORD) continue;
      const tty = records.toString("latin1", at + 8, Math.min(at + 40, records.indexOf(0, at + 8)));
      const time = records.readUInt32LE(at + SECONDS_FIELD);
      const open = byTerminal.get(tty);
      if (open) open.end ??= time;
      if (type === LOGOUT_RECORD) continue;
      const user = records.toString("utf8", at + 44, Math.min(at + 76, records.indexOf(0, at + 44)));
      const pid = records.readInt32LE(at + 4);
      const [before, session] = [latest.get(pid), { key: `${user} ${tty} ${time}`, end: null }];
      if (before?.end && Math.abs(time - before.end) <= SCRIPT_PAUSE)
        scripted.add(before.key).add(session.key);
      latest.set(pid, session);
      byTerminal.set(tty, session);
    }
  }
  return scripted;
}

/**
 * Ansible asks for a terminal for each task, so sshd records each as a login. They follow each other at once over
 * one connection, whose process id is in wtmp but not in what `last` prints. Each is given as `USER TTY START_SECONDS`.
 */
export function scriptedSessions(host: Host): Set<string> {
  return host.once(scriptedSessions, () => {
    const isReadable = !host.mayHang(WTMP) && host.files.exists(WTMP);
    return (isReadable && orNull(() => searchForScripts(host.files.locate(WTMP)))) || new Set<string>();
  });
}
