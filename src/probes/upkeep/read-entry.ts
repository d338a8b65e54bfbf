import { closeSync, constants, fstatSync, openSync, readSync } from "node:fs";
import type { SystemFiles } from "../../host/files.ts";

/** The start of a regular file in a directory that another account may write to. Throws for a link or a pipe. */
export function readEntry(files: SystemFiles, path: string, limit: number): Buffer {
  const { O_RDONLY, O_NONBLOCK, O_NOCTTY, O_NOFOLLOW } = constants;
  const descriptor = openSync(files.locate(path), O_RDONLY | O_NONBLOCK | O_NOCTTY | O_NOFOLLOW);
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) throw new Error("it is not a regular file");
    const bytes = Buffer.allocUnsafe(Math.min(limit, stats.size));
    return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, 0));
  } finally {
    closeSync(descriptor);
  }
}
