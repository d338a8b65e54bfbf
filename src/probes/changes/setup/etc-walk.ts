// The snapshot of /etc. A file is read only when its inode has changed, so a usual walk is one lstat for each.

import { basename } from "node:path";
import { allNames, entryStats, entryTarget, firstNames } from "../../../host/directory-entries.ts";
import { orNull } from "../../../host/errors.ts";
import {
  contentOf,
  type Held,
  isOursAlone,
  unlessMissing,
  withEntry,
  withPath,
} from "../../../host/held-directory.ts";
import type { Host } from "../../../host/host.ts";
import { readEntry } from "../../../host/spool.ts";
import { isPassedOver, isUnitLink, saysGenerated } from "./etc-rules.ts";
import { isListable, type Marks, markOf, UNKNOWN } from "./marks.ts";

/** A directory's mark is one of these or UNKNOWN, and then each file's name and mark, all joined by slashes. */
const OPEN = "+";
export const CLOSED = "-";
/** A file's mark is its ctime, a space and its state: a digest of its content, or one of these forms. */
export const GENERATED = "!";
export const BY_SIZE_AND_TIME = "~";

const MAX_FILE_BYTES = 256 * 1024;
const DEEPEST = 12;
const MARK_BYTES = 28;

/** How many more bytes may be stored and read. */
interface Allowance {
  stored: number;
  read: number;
}

type Stats = Held["stats"];

/** Holding a directory is dear, and needless where only root can change it and all above it. */
type Directory = Held | Pick<Held, "handle" | "stats">;

const FOR_ROOT: Allowance = { stored: 480 * 1024, read: 64 * 1024 * 1024 };
const FOR_A_USER: Allowance = { stored: 24 * 1024, read: 4 * 1024 * 1024 };
const MOST_USERS = 10;

export function filesIn(mark = ""): Map<string, string> {
  const fields = mark.split("/");
  const files = new Map<string, string>();
  for (let at = 1; at < fields.length; at += 2) files.set(fields[at] ?? "", fields[at + 1] ?? "");
  return files;
}

export class EtcWalk {
  readonly marks: Marks = {};
  /** The outermost directories in which a user can make files, each with that user or group. */
  readonly ofUsers = new Map<string, string>();
  private readonly ofRoot = { ...FOR_ROOT };
  private readonly allowances = new Map<string, Allowance>();

  private readonly shares: Set<string>;

  constructor(
    private readonly host: Host,
    private readonly old: Marks,
  ) {
    const points = host.mounts.all.map(({ mountPoint }) => mountPoint);
    this.shares = new Set(points.filter((point) => host.mounts.isBehindBlockingMount(point)));
    withPath(host, "/etc", ({ path, stats }) =>
      this.visit({ handle: host.files.locate(path), stats }, "/etc", this.ofRoot, 0),
    );
  }

  private writerOf({ uid, gid }: Stats): string {
    if (uid === 0) return `group ${gid}`;
    return this.host.accounts.find((account) => account.uid === uid)?.name ?? `user ${uid}`;
  }

  private allowanceOf(stats: Stats): Allowance {
    const writer = this.writerOf(stats);
    const fresh = this.allowances.size < MOST_USERS ? { ...FOR_A_USER } : { stored: 0, read: 0 };
    if (!this.allowances.has(writer)) this.allowances.set(writer, fresh);
    return this.allowances.get(writer) ?? fresh;
  }

  private stateOf(directory: Directory, path: string, stats: Stats, allowance: Allowance): string {
    const name = basename(path);
    const readLink = () => markOf(`link ${entryTarget(directory.handle, name)}`);
    const readFile = () => {
      allowance.read -= stats.size;
      const content =
        "descriptor" in directory
          ? withEntry(this.host, directory, name, (file) => contentOf(file, MAX_FILE_BYTES))
          : readEntry(this.host.files, path, MAX_FILE_BYTES);
      return saysGenerated(path, content) ? GENERATED : markOf(content);
    };
    // A file that others may not read may hold just a password, which its digest would give away.
    const mayRead = stats.mode & 0o004 && stats.size <= Math.min(MAX_FILE_BYTES, allowance.read);
    const state = stats.isSymbolicLink() ? orNull(readLink) : mayRead ? orNull(readFile) : null;
    return state ?? BY_SIZE_AND_TIME + markOf(`${stats.size} ${Math.floor(stats.mtimeMs)}`).slice(1);
  }

  private visit(directory: Directory, path: string, outer: Allowance, depth: number): void {
    const isFirstOfUser = outer === this.ofRoot && depth > 0 && !isOursAlone(directory.stats);
    if (isFirstOfUser) this.ofUsers.set(path, this.writerOf(directory.stats));
    const allowance = isFirstOfUser ? this.allowanceOf(directory.stats) : outer;
    const names =
      allowance === this.ofRoot
        ? allNames(directory.handle)
        : firstNames(directory.handle, allowance.stored / MARK_BYTES);
    const bytes = Buffer.byteLength(JSON.stringify(names)) + names.length * MARK_BYTES;
    const fits = bytes <= allowance.stored && depth <= DEEPEST;
    // One huge directory of root's costs no other its place. A user pays for the listing, which bounds our work.
    if (fits || allowance !== this.ofRoot) allowance.stored -= bytes;
    if (!fits) throw new Error(`${path} has too many files`);

    const known = filesIn(this.old[path]);
    const fields = [isListable(directory.stats.mode) ? OPEN : CLOSED];
    for (const name of names.sort()) {
      const child = `${path}/${name}`;
      if (isPassedOver(child) || this.shares.has(child)) continue;
      const stats = entryStats(directory.handle, name);
      if (stats?.isDirectory()) this.enter(directory, child, stats, allowance, depth + 1);
      if (!stats?.isFile() && !(stats?.isSymbolicLink() && !isUnitLink(child))) continue;
      const stamp = `${Math.floor(stats.ctimeMs).toString(36)} `;
      const mark = known.get(name);
      fields.push(
        name,
        mark?.startsWith(stamp) ? mark : stamp + this.stateOf(directory, child, stats, allowance),
      );
    }
    this.marks[path] = fields.join("/");
  }

  private enter(parent: Directory, path: string, stats: Stats, allowance: Allowance, depth: number): void {
    allowance.stored -= Buffer.byteLength(JSON.stringify(path));
    // Its parent is then unknown as a whole, or a long path would be stored for each of many directories.
    if (allowance.stored < 0 && allowance !== this.ofRoot) throw new Error(`no room is left for ${path}`);
    const visit = (directory: Directory) =>
      directory.stats.isDirectory() && this.visit(directory, path, allowance, depth);
    try {
      unlessMissing(() => {
        if ("descriptor" in parent) return withEntry(this.host, parent, basename(path), visit);
        return isOursAlone(stats)
          ? visit({ handle: this.host.files.locate(path), stats })
          : withPath(this.host, path, visit);
      });
    } catch {
      this.marks[path] = UNKNOWN;
    }
  }
}
