import { closeSync, fstatSync, readSync } from "node:fs";
import { errorCode } from "./errors.ts";
import { openWithoutWaiting, readBytes } from "./files.ts";

const BYTES_PER_READ = 32 * 1024;

/** A log is longer than its reader may read. */
export class TooLong extends Error {}

/** How many more bytes may be read, over all the files of one log. */
export interface Allowance {
  bytes: number;
}

function* linesFromEnd(size: number, read: (start: number, end: number) => Buffer, allowance: Allowance) {
  let partial = "";
  for (let end = size; end > 0; end -= BYTES_PER_READ) {
    if (allowance.bytes <= 0) throw new TooLong();
    const bytes = read(Math.max(0, end - BYTES_PER_READ), end);
    allowance.bytes -= bytes.length;
    // Latin-1 can be cut anywhere, and the names and versions of packages are ASCII.
    const lines = (bytes.toString("latin1") + partial).split("\n");
    partial = lines.shift()?.slice(0, BYTES_PER_READ) ?? "";
    yield lines.reverse();
  }
  yield [partial];
}

async function unzipped(path: string, limit: number): Promise<Buffer> {
  const { gunzipSync } = await import("node:zlib");
  const packed = readBytes(path, limit);
  if (packed.length >= limit) throw new TooLong();
  try {
    return gunzipSync(packed, { maxOutputLength: limit });
  } catch (error) {
    throw errorCode(error) === "ERR_BUFFER_TOO_LARGE" ? new TooLong() : error;
  }
}

/** The lines of a local file, plain or gzipped, in runs from the last to the first. Throws `TooLong`. */
export async function* lastLines(path: string, allowance: Allowance): AsyncGenerator<string[]> {
  if (path.endsWith(".gz")) {
    // The end of a gzipped file can be reached only through all of it, but unpacking is quicker than parsing.
    const bytes = await unzipped(path, 4 * Math.max(BYTES_PER_READ, allowance.bytes));
    return yield* linesFromEnd(bytes.length, (start, end) => bytes.subarray(start, end), allowance);
  }
  const descriptor = openWithoutWaiting(path);
  try {
    const bytes = Buffer.allocUnsafe(BYTES_PER_READ);
    const read = (start: number, end: number) =>
      bytes.subarray(0, readSync(descriptor, bytes, 0, end - start, start));
    yield* linesFromEnd(fstatSync(descriptor).size, read, allowance);
  } finally {
    closeSync(descriptor);
  }
}
