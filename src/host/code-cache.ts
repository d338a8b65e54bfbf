import { closeSync, lstatSync, openSync, readFileSync, readSync } from "node:fs";
import { Script } from "node:vm";
import { orNull } from "./errors.ts";
import { writeAtomically } from "./files.ts";
import { cacheDirectory } from "./private-directory.ts";

export interface CompiledBundle {
  script: Script;
  /** Stores what V8 has compiled so far, if this run used a feature that the stored cache lacks. */
  save(features: readonly string[]): void;
}

interface StoredCode {
  features: string[];
  code: Buffer;
}

const PIECE_BYTES = 64 * 1024;

/** Compares piece by piece, since a second whole copy would add a megabyte to every login. */
function continuesWith(descriptor: number, expected: Buffer): boolean {
  const piece = Buffer.allocUnsafeSlow(PIECE_BYTES);
  for (let at = 0; at < expected.length; at += PIECE_BYTES) {
    const count = readSync(descriptor, piece, 0, PIECE_BYTES, null);
    if (!piece.subarray(0, count).equals(expected.subarray(at, at + PIECE_BYTES))) return false;
  }
  return true;
}

/**
 * The file has its content twice, since V8 crashes on damaged bytes, and comparing two copies is quicker than
 * loading a module that has a checksum.
 */
function readUndamaged(path: string, size: number): Buffer | null {
  const bytes = Buffer.allocUnsafeSlow(size >> 1);
  const descriptor = openSync(path, "r");
  try {
    const isWhole = readSync(descriptor, bytes, 0, bytes.length, null) === bytes.length;
    return isWhole && continuesWith(descriptor, bytes) ? bytes : null;
  } finally {
    closeSync(descriptor);
  }
}

/** The content is a line that names the build, a line of features, and V8's bytes. */
function readCache(path: string, identity: string, uid: number): StoredCode | null {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile() || stats.uid !== uid || (stats.mode & 0o022) !== 0) return null;
  const bytes = readUndamaged(path, stats.size);
  const start = identity.length + 1;
  if (bytes?.toString("latin1", 0, start) !== `${identity}\n`) return null;
  const end = bytes.indexOf(10, start);
  return { features: bytes.toString("latin1", start, end).trim().split(" "), code: bytes.subarray(end + 1) };
}

/**
 * Compiles the bundle through a V8 code cache in this user's private directory. V8 checks only the length
 * of the source, so `build` must change with its content. A cache from another build or Node is replaced.
 */
export function compileBundle(file: string, build: string): CompiledBundle {
  const uid = process.geteuid?.() ?? -1;
  const directory = orNull(() => cacheDirectory(process.env, uid));
  const path = `${directory}/code`;
  const identity = `${build} ${process.version} ${process.arch}`;
  const stored = directory ? orNull(() => readCache(path, identity, uid)) : null;
  const script = new Script(readFileSync(file, "latin1"), { filename: file, cachedData: stored?.code });
  const known = stored && !script.cachedDataRejected ? stored.features : [];
  return {
    script,
    save(features) {
      if (!directory || features.every((feature) => known.includes(feature))) return;
      const lines = `${identity}\n${[...new Set([...known, ...features])].join(" ")}`;
      // V8 copies bytes that are not aligned.
      const header = Buffer.from(`${lines.padEnd(lines.length | 7)}\n`);
      orNull(() => {
        const code = script.createCachedData();
        writeAtomically(path, Buffer.concat([header, code, header, code]), 0o600);
      });
    },
  };
}
