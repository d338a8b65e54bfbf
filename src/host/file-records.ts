import { closeSync, fstatSync, readSync } from "node:fs";
import { openWithoutWaiting } from "./files.ts";

const RECORDS_PER_READ = 250;

/** The last `count` records of a local file, in runs of whole ones. Each run overwrites the one before. */
export function* lastRecords(path: string, recordBytes: number, count: number): Generator<Buffer> {
  const descriptor = openWithoutWaiting(path);
  try {
    const bytes = Buffer.allocUnsafe(recordBytes * RECORDS_PER_READ);
    const { size } = fstatSync(descriptor);
    const first = Math.max(0, Math.floor(size / recordBytes) - count);
    for (let position = first * recordBytes; position < size; position += bytes.length)
      yield bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, position));
  } finally {
    closeSync(descriptor);
  }
}
