import { closeSync, constants, fstatSync, opendirSync, openSync, readSync } from "node:fs";
import type { SystemFiles } from "./files.ts";
import { inspectEntry } from "./path-walk.ts";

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

/** The files in a queue and its hashed folders. Links are passed over, and a huge folder is never listed whole. */
export function* filesBelow(files: SystemFiles, folder: string, depth = 2): Generator<string> {
  if (!inspectEntry(files.locate(folder))?.isDirectory()) return;
  const directory = opendirSync(files.locate(folder));
  try {
    for (let entry = directory.readSync(); entry; entry = directory.readSync()) {
      const path = `${folder}/${entry.name}`;
      if (entry.name.length > 1) yield path;
      else if (depth > 0) yield* filesBelow(files, path, depth - 1);
    }
  } finally {
    directory.closeSync();
  }
}
