import { linkSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { digest } from "./digest.ts";
import { errorCode } from "./errors.ts";
import { realFiles } from "./files.ts";
import { isAlive, livingIdentity } from "./stuck-children.ts";

/** Makes a file that nobody else has made, with its whole content there from the start. */
function createExclusively(path: string, content: string): boolean {
  const draft = `${path}.${process.pid}`;
  try {
    writeFileSync(draft, content, { mode: 0o600 });
    linkSync(draft, path);
    return true;
  } catch (error) {
    if (errorCode(error) === "EEXIST") return false;
    throw error;
  } finally {
    rmSync(draft, { force: true });
  }
}

/** A lock's first line names its owner. The rest is for the owner's own use. */
export function lockText(pid: number, rest = ""): string {
  return `${livingIdentity(pid) ?? pid}\n${rest}`;
}

export function ownerOf(lock: string): string | null {
  return realFiles.read(lock, 64)?.split("\n", 1)[0] ?? null;
}

export function isHeld(lock: string): boolean {
  return isAlive(ownerOf(lock) ?? "");
}

/** Takes the lock, unless a living process has it. Removing the file gives it up. */
export function claim(lock: string, text: string): boolean {
  const owner = ownerOf(lock);
  if (owner === null) return createExclusively(lock, text);
  if (isAlive(owner)) return false;
  // Of all the runs that find the same dead owner, only one may take over.
  const takeover = `${lock}-after-${digest(owner)}`;
  if (!claim(takeover, text)) return false;
  const isUnchanged = ownerOf(lock) === owner;
  if (isUnchanged) renameSync(takeover, lock);
  else rmSync(takeover);
  return isUnchanged;
}
