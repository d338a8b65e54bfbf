import {
  closeSync,
  constants,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  readSync,
  realpathSync,
  rmSync,
  type Stats,
  type StatsFs,
  statfsSync,
  statSync,
} from "node:fs";
import { dirname } from "node:path";
import { writeAtomically } from "./atomic-write.ts";
import { orNull } from "./errors.ts";
import { inspectEntry } from "./path-walk.ts";

export { writeAtomically };

const READ_LIMIT = 64 * 1024 * 1024;
const scratch = Buffer.allocUnsafeSlow(64 * 1024);

/** Opening this way returns at once even if the path is a pipe that nobody writes to. */
export function openWithoutWaiting(path: string): number {
  return openSync(path, constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOCTTY);
}

/** Up to `limit` bytes of a local file. */
export function readBytes(path: string, limit = READ_LIMIT): Buffer {
  const descriptor = openWithoutWaiting(path);
  try {
    const chunks: Buffer[] = [];
    for (let total = 0; total < limit; ) {
      const count = readSync(descriptor, scratch, 0, Math.min(scratch.length, limit - total), null);
      if (count === 0) break;
      chunks.push(Buffer.from(scratch.subarray(0, count)));
      total += count;
    }
    return chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks);
  } finally {
    closeSync(descriptor);
  }
}

/**
 * The system's own files: /proc, /sys, /etc and the like, all below `root`. Calls block, so they are only
 * for places that always answer. Whatever cannot be read is null or empty.
 */
export class SystemFiles {
  constructor(readonly root: string) {}

  locate(path: string): string {
    return this.root + path;
  }

  exists(path: string): boolean {
    return existsSync(this.locate(path));
  }

  read(path: string, limit?: number): string | null {
    // Asking first is much cheaper than the exception for a missing file.
    return this.exists(path) ? orNull(() => readBytes(this.locate(path), limit).toString()) : null;
  }

  /** Throws if it cannot read. */
  bytes(path: string): Buffer {
    return readFileSync(this.locate(path));
  }

  /** A one-line file's content, trimmed; null if it is empty. */
  readValue(path: string): string | null {
    return this.read(path, 4096)?.replaceAll("\0", "").trim() || null;
  }

  readNumber(path: string): number | null {
    const value = Number(this.readValue(path) ?? Number.NaN);
    return Number.isFinite(value) ? value : null;
  }

  list(path: string): string[] {
    return (this.exists(path) && orNull(() => readdirSync(this.locate(path)))) || [];
  }

  stat(path: string): Stats | null {
    return orNull(() => statSync(this.locate(path), { throwIfNoEntry: false })) ?? null;
  }

  /** Whether the name is taken, even by a link that leads nowhere. */
  hasEntry(path: string): boolean {
    return inspectEntry(this.locate(path)) !== null;
  }

  /** What a link says, without a look at where it leads. */
  linkTarget(path: string): string | null {
    return orNull(() => readlinkSync(this.locate(path)));
  }

  /** The path with every link resolved. */
  resolve(path: string): string | null {
    return this.exists(path)
      ? orNull(() => realpathSync.native(this.locate(path)).slice(this.root.length))
      : null;
  }

  /** Creates missing directories too. Throws if it cannot write. */
  write(path: string, content: string | Uint8Array, mode: number): void {
    mkdirSync(dirname(this.locate(path)), { recursive: true, mode: 0o755 });
    writeAtomically(this.locate(path), content, mode);
  }

  /** Whether there was anything to remove. */
  remove(path: string): boolean {
    const existed = this.hasEntry(path);
    if (existed) rmSync(this.locate(path), { recursive: true });
    return existed;
  }

  /** A test machine (SYSSTATUS_ROOT) may state the figures, by mount point, in /statfs.json. */
  statfs(path: string): StatsFs {
    const stated = this.root === "" ? null : JSON.parse(this.read("/statfs.json") ?? "{}")[path];
    return stated ?? statfsSync(this.locate(path));
  }
}

/** For paths that are not relative to the system's root, such as the program's own. */
export const realFiles = new SystemFiles("");
