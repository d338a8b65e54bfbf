// These calls block, for ever on a disk that hangs, so only a worker makes them.

import { type Dir, lstatSync, opendirSync, type Stats } from "node:fs";
import { exactName } from "../util/file-names.ts";
import { errorCode } from "./errors.ts";

/** A directory, with all that has been found below it so far, or a large file. */
export interface Entry {
  /** One character for each byte, since a name need not be UTF-8. A root's name is its whole path. */
  name: string;
  parent: Entry | null;
  bytes: number;
  inodes: number;
  /** Null for a file. */
  children: Entry[] | null;
}

export interface WalkPlan {
  roots: string[];
  /** Never entered, nor so much as looked at. */
  mountPoints: string[];
  /** Each subvolume of btrfs has a device number of its own. */
  hasSubvolumes: boolean;
}

interface Visit {
  entry: Entry;
  device: number;
  open?: Dir;
}

const BLOCK_BYTES = 512;
const ENTRIES_PER_TURN = 2000;
const MOST_OPEN = 64;
/** A file is kept by name if it is this much of what has been found so far. */
const LARGE_SHARE = 0.01;
const BEYOND_ASCII = /[\x80-\xff]/;

const toBytes = (path: string) => Buffer.from(path).toString("latin1");
const forKernel = (path: string) => (BEYOND_ASCII.test(path) ? Buffer.from(path, "latin1") : path);
const toText = (path: string) => forKernel(path).toString();

function bytesOfPath({ parent, name }: Entry): string {
  return parent ? `${bytesOfPath(parent).replace(/\/$/, "")}/${name}` : name;
}

export function pathOf(entry: Entry): string {
  const names = bytesOfPath(entry).split("/");
  return names.map((name) => exactName(Buffer.from(name, "latin1"))).join("/");
}

/**
 * Counts as `du -x` does. It goes level by level, and huge directories get half of the steps, so that a walk that
 * is cut short has seen both the large files near the top and the directories that hold the inodes.
 */
export class DirectoryWalk {
  readonly roots: Entry[] = [];
  bytes = 0;
  inodes = 0;
  /** How many entries we may not read, and how many could not be read for another cause. */
  refused = 0;
  failed = 0;
  private level: Visit[] = [];
  private waiting: Visit[] = [];
  private readonly linked = new Set<string>();
  private readonly mountPoints: Set<string>;

  constructor(private readonly plan: WalkPlan) {
    this.mountPoints = new Set(plan.mountPoints);
  }

  /** Pauses after each piece of work. */
  *steps(): Generator<void> {
    for (const root of this.plan.roots.map(toBytes)) {
      const stats = this.inspect(root);
      if (stats) this.add(null, root, stats);
    }
    const huge: Visit[] = [];
    while (this.waiting.length > 0 || this.level.length > 0 || huge.length > 0) {
      for (const end = this.inodes + ENTRIES_PER_TURN; this.inodes < end && huge.length < MOST_OPEN; ) {
        const visit = this.nextShallowest();
        if (!visit) break;
        if (this.readSome(visit)) huge.push(visit);
        yield;
      }
      const visit = huge.shift();
      if (visit && this.readSome(visit)) huge.push(visit);
      yield;
    }
  }

  /** The directory at `path`, if the walk has come to it. */
  find(path: string): Entry | undefined {
    const wanted = `${toBytes(path)}/`;
    return this.roots.flatMap((root) => {
      const prefix = root.name.replace(/\/?$/, "/");
      if (!wanted.startsWith(prefix)) return [];
      let entry: Entry | undefined = root;
      for (const name of wanted.slice(prefix.length).split("/").filter(Boolean))
        entry = entry?.children?.find((child) => child.name === name);
      return entry ?? [];
    })[0];
  }

  private nextShallowest(): Visit | undefined {
    if (this.level.length === 0) [this.level, this.waiting] = [this.waiting, []];
    return this.level.pop();
  }

  /** Whether the directory has more. */
  private readSome(visit: Visit): boolean {
    const directory = bytesOfPath(visit.entry);
    const prefix = directory.replace(/\/?$/, "/");
    try {
      visit.open ??= opendirSync(forKernel(directory), { encoding: "latin1", bufferSize: 256 });
      for (let count = 0; count < ENTRIES_PER_TURN; count++) {
        const name = visit.open.readSync()?.name;
        if (name === undefined) return this.finish(visit);
        const stats = this.mountPoints.has(toText(prefix + name)) ? null : this.inspect(prefix + name);
        // Something may have been mounted since the plan was made.
        const isForeign = stats?.isDirectory() && stats.dev !== visit.device && !this.plan.hasSubvolumes;
        if (stats && !isForeign) this.add(visit.entry, name, stats);
      }
      return true;
    } catch (error) {
      this.noteFailure(error);
      return this.finish(visit);
    }
  }

  private finish(visit: Visit): false {
    visit.open?.closeSync();
    visit.open = undefined;
    return false;
  }

  private inspect(path: string): Stats | null {
    try {
      return lstatSync(forKernel(path));
    } catch (error) {
      this.noteFailure(error);
      return null;
    }
  }

  private noteFailure(error: unknown): void {
    const code = errorCode(error);
    if (code === "EACCES" || code === "EPERM") this.refused++;
    else if (code !== "ENOENT") this.failed++;
  }

  private add(parent: Entry | null, name: string, stats: Stats): void {
    const isDirectory = stats.isDirectory();
    if (!isDirectory && stats.nlink > 1) {
      const identity = `${stats.dev} ${stats.ino}`;
      if (this.linked.has(identity)) return;
      this.linked.add(identity);
    }
    const bytes = stats.blocks * BLOCK_BYTES;
    this.bytes += bytes;
    this.inodes++;
    for (let above = parent; above; above = above.parent) {
      above.bytes += bytes;
      above.inodes++;
    }
    if (!isDirectory && bytes <= this.bytes * LARGE_SHARE) return;
    const entry = { name, parent, bytes, inodes: 1, children: isDirectory ? [] : null };
    (parent?.children ?? this.roots).push(entry);
    if (isDirectory) this.waiting.push({ entry, device: stats.dev });
  }
}
