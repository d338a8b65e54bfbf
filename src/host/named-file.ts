import { closeSync, constants, fstatSync, openSync, readlinkSync } from "node:fs";
import { readBytes } from "./files.ts";
import { O_PATH } from "./held-directory.ts";
import type { Host } from "./host.ts";
import { inspectEntry, walkPath } from "./path-walk.ts";

/**
 * Reads a plain file that another program's config names, and says where it really is. It follows no link that
 * another user made, and touches no share. Throws if it cannot read all of it.
 */
export function readNamedFile(host: Host, path: string, limit: number): { bytes: Buffer; realPath: string } {
  if (host.mayHang(path)) throw new Error("it is on a network or FUSE mount");
  const located = host.files.locate(path);
  let realPath = "/";
  for (realPath of walkPath(located)) {
    const stats = inspectEntry(realPath);
    if (stats?.isSymbolicLink() && stats.uid !== 0 && stats.uid !== process.geteuid?.())
      throw new Error(`a link on the way belongs to user ${stats.uid}`);
  }
  const descriptor = openSync(located, O_PATH | constants.O_NONBLOCK);
  try {
    const held = `/proc/self/fd/${descriptor}`;
    if (readlinkSync(held) !== realPath) throw new Error("it was replaced while it was read");
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) throw new Error("it is not a plain file");
    if (stats.size > limit) throw new Error("it is too large");
    return { bytes: readBytes(held, stats.size), realPath };
  } finally {
    closeSync(descriptor);
  }
}
