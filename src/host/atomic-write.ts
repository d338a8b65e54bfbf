import {
  closeSync,
  fchmodSync,
  fchownSync,
  fsyncSync,
  openSync,
  readdirSync,
  renameSync,
  type Stats,
  unlinkSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname } from "node:path";
import { errorCode, orNull } from "./errors.ts";

interface WriteOptions {
  /** A file whose user and group the new one takes, where that is allowed. */
  owner?: Stats;
  /** Waits for the disk, so that a power cut too leaves the old content or the new. */
  isDurable?: boolean;
  /** The caller's lock keeps other writers away, so one fixed name does for the draft. */
  holdsLock?: boolean;
}

/** Hidden, so that run-parts and profile.d pass over it. The number is the writer's process id. */
const DRAFT_NAME = /^\.sysstatus-(\d+)-\w*\.new$/;
/** Earlier releases named an output's draft by a UUID, and a cache's by its file and its writer. */
const OLD_OUTPUT_DRAFT = /^\.sysstatus-[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\.new$/;
const OLD_CACHE_DRAFT = /^(.+)\.(\d+)\.new$/;

function hasEnded(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return false;
  } catch (error) {
    return errorCode(error) === "ESRCH";
  }
}

function isAbandoned(name: string, path: string): boolean {
  if (!name.endsWith(".new")) return false;
  const [, file, oldPid] = OLD_CACHE_DRAFT.exec(name) ?? [];
  const pid = file === basename(path) ? oldPid : DRAFT_NAME.exec(name)?.[1];
  return pid ? hasEnded(Number(pid)) : OLD_OUTPUT_DRAFT.test(name);
}

/** Removes the drafts that killed writers left beside `path`, and names a new one. */
function prepareDraft(path: string, holdsLock: boolean): string {
  if (holdsLock) {
    orNull(() => unlinkSync(`${path}.new`));
    return `${path}.new`;
  }
  const directory = dirname(path);
  for (const name of orNull(() => readdirSync(directory)) ?? [])
    if (isAbandoned(name, path)) orNull(() => unlinkSync(`${directory}/${name}`));
  // The random part keeps others who may write the directory from taking the name first.
  return `${directory}/.sysstatus-${process.pid}-${Math.random().toString(36).slice(2)}.new`;
}

/** Replaces a file in one step, so that a reader sees the old content or the new, never a part. */
export function writeAtomically(
  path: string,
  content: string | Uint8Array,
  mode: number,
  { owner, isDurable = false, holdsLock = false }: WriteOptions = {},
): void {
  const draft = prepareDraft(path, holdsLock);
  const descriptor = openSync(draft, "wx", 0o600);
  try {
    try {
      writeFileSync(descriptor, content);
      fchmodSync(descriptor, mode);
      if (owner) orNull(() => fchownSync(descriptor, owner.uid, owner.gid));
      if (isDurable) fsyncSync(descriptor);
    } finally {
      // NFS may report a failed write only here, so this comes before the rename.
      closeSync(descriptor);
    }
    renameSync(draft, path);
  } catch (error) {
    orNull(() => unlinkSync(draft));
    throw error;
  }
}
