// Root's way through directories that users control. Each step starts from a descriptor, so no rename or link can
// redirect it between a look and the use.

import { closeSync, constants, fstatSync, openSync, readlinkSync, type Stats } from "node:fs";
import { posix } from "node:path";
import { errorCode } from "./errors.ts";
import { readBytes } from "./files.ts";
import type { Host } from "./host.ts";
import { WRITABLE_BY_ALL, WRITABLE_BY_GROUP } from "./trust.ts";

/** Such a descriptor only names a file: it opens no device or pipe, and triggers no automount. Node lacks the name. */
export const O_PATH = 0o10000000;
const MOST_LINKS = 8;
const ON_A_SHARE = "it is on a network or FUSE mount";

export interface Held {
  path: string;
  /** A path that leads to this very file for as long as it is held. */
  handle: string;
  descriptor: number;
  mountId: number;
  stats: Stats;
}

export function isOursAlone({ uid, mode }: Stats): boolean {
  const isShared = (mode & (WRITABLE_BY_GROUP | WRITABLE_BY_ALL)) !== 0;
  return (uid === 0 || uid === process.geteuid?.()) && !isShared;
}

function hold(host: Host, parent: Held | null, location: string, path: string): Held {
  if (host.mounts.isBehindBlockingMount(path)) throw new Error(ON_A_SHARE);
  const descriptor = openSync(location, O_PATH | constants.O_NOFOLLOW);
  try {
    const info = readBytes(`/proc/self/fdinfo/${descriptor}`, 4096).toString();
    const mountId = Number(/^mnt_id:\s*(\d+)/m.exec(info)?.[1] ?? 0);
    // A user may have mounted or moved something since the table was read, and even fstat would wait for it.
    const isExpected = () =>
      host.mounts.all.some((mount) => mount.id === mountId && mount.mountPoint === path);
    if (parent && mountId !== parent.mountId && !isExpected()) throw new Error("it is on an unknown mount");
    return { path, handle: `/proc/self/fd/${descriptor}`, descriptor, mountId, stats: fstatSync(descriptor) };
  } catch (error) {
    closeSync(descriptor);
    throw error;
  }
}

function using<Result>(held: Held, use: (held: Held) => Result): Result {
  try {
    return use(held);
  } finally {
    closeSync(held.descriptor);
  }
}

/** Holds one entry of a directory. A link is held itself, and not followed. */
export function withEntry<Result>(
  host: Host,
  parent: Held,
  name: string,
  use: (held: Held) => Result,
): Result {
  return using(hold(host, parent, `${parent.handle}/${name}`, posix.join(parent.path, name)), use);
}

/** Holds an absolute path. It follows only links that no user could have made, such as /home to /var/home. */
export function withPath<Result>(host: Host, path: string, use: (held: Held) => Result, links = 0): Result {
  const descend = (at: Held, [name, ...rest]: string[], isOurs: boolean): Result => {
    if (name === undefined) return use(at);
    return withEntry(host, at, name, (next) => {
      if (!next.stats.isSymbolicLink()) return descend(next, rest, isOurs && isOursAlone(next.stats));
      if (!isOurs || links >= MOST_LINKS) throw new Error("a link on the way is not followed");
      const target = posix.resolve(at.path, readlinkSync(`${at.handle}/${name}`), ...rest);
      return withPath(host, target, use, links + 1);
    });
  };
  const names = path.split("/").filter(Boolean);
  return using(hold(host, null, host.files.locate("/."), "/"), (root) => descend(root, names, true));
}

export function contentOf({ handle, stats }: Held, limit: number): Buffer {
  if (!stats.isFile()) throw new Error("it is not a regular file");
  if (stats.size > limit) throw new Error("it is too large");
  return readBytes(handle, limit);
}

/** The result of `read`, or null if there is no such file. Any other failure is thrown. */
export function unlessMissing<Result>(read: () => Result): Result | null {
  try {
    return read();
  } catch (error) {
    if (errorCode(error) === "ENOENT" || errorCode(error) === "ENOTDIR") return null;
    throw error;
  }
}

/** A whole file, or null if there is none. A link to /dev/null counts as an empty file. */
export function readWithoutTrust(host: Host, path: string, limit: number): Buffer | null {
  const read = (file: Held) => (file.path === "/dev/null" ? Buffer.alloc(0) : contentOf(file, limit));
  return unlessMissing(() => withPath(host, path, read));
}
