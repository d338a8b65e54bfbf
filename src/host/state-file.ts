import { mkdirSync, rmSync } from "node:fs";
import { sleep } from "./deadline.ts";
import { digest } from "./digest.ts";
import { orNull, TimedOut } from "./errors.ts";
import { readBytes, realFiles, writeAtomically } from "./files.ts";
import type { Host } from "./host.ts";
import { claim, lockText } from "./lock.ts";

const MAX_STATE_BYTES = 4 * 1024 * 1024;
const LOCK_POLL_MS = 10;

/** A file in the state directory: a JSON object with a `version`. */
export interface StateFormat<State> {
  name: string;
  version: number;
  /** Every local user may read it. */
  isPublic?: boolean;
  /** Keeps the valid fields of this version or an earlier one. A missing or damaged file gives it none. */
  decode(fields: Record<string, unknown>): State;
  encode(state: State): object;
}

function parse<State>(format: StateFormat<State>, text: string | null): State | null {
  const fields = orNull(() => JSON.parse(text ?? "null"));
  if (!Number.isInteger(fields?.version) || fields.version < 1) return format.decode({});
  return fields.version > format.version ? null : format.decode(fields);
}

/** Null for a later release's file. It takes no lock, so a login may call it. */
export function readState<State>(directory: string, format: StateFormat<State>): State | null {
  return parse(format, realFiles.read(`${directory}/${format.name}`, MAX_STATE_BYTES));
}

/** The lock is in the cache directory, which takes it even when the disk is full, and is emptied at boot. */
function lockOf(host: Host, path: string): string {
  return host.cacheDirectory ? `${host.cacheDirectory}/state-${digest(path)}.lock` : `${path}.lock`;
}

/** Waits for the lock that guards `path`. Removing `lock` releases it. */
export async function takeLock(host: Host, lock: string, path: string): Promise<string> {
  while (!claim(lock, lockText(process.pid))) {
    if (host.deadline.expired) throw new TimedOut(`another process is still writing ${path}`);
    await sleep(LOCK_POLL_MS);
  }
  return lock;
}

/** Only for a caller that holds a lock, and has seen that the file is no later release's. */
export function writeState<State>(directory: string, format: StateFormat<State>, state: State): void {
  const path = `${directory}/${format.name}`;
  const text = JSON.stringify({ version: format.version, ...format.encode(state) });
  if (Buffer.byteLength(text) > MAX_STATE_BYTES) throw new Error(`${path} would be larger than 4 MiB`);
  mkdirSync(directory, { recursive: true, mode: 0o700 });
  writeAtomically(path, text, format.isPublic ? 0o644 : 0o600, { isDurable: true, holdsLock: true });
}

/**
 * Changes a state file. Writers hold a lock, so none loses another's change, and a kill, a power cut or a full disk
 * leaves the old content whole. A later release's file is refused. A login leaves this to a worker, since a write to
 * a frozen filesystem waits for ever.
 */
export async function updateState<State>(
  host: Host,
  directory: string,
  format: StateFormat<State>,
  change: (state: State) => State,
): Promise<void> {
  const path = `${directory}/${format.name}`;
  mkdirSync(directory, { recursive: true, mode: 0o700 });
  const lock = await takeLock(host, lockOf(host, path), path);
  try {
    // A file that is there but cannot be read must not pass for an empty one.
    const state = parse(format, realFiles.exists(path) ? readBytes(path, MAX_STATE_BYTES).toString() : null);
    if (state === null) throw new Error(`${path} was written by a later release of sysstatus`);
    writeState(directory, format, change(state));
  } finally {
    rmSync(lock, { force: true });
  }
}
