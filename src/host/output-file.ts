// Writes a file for another program to read. That program's account often owns a directory on the way, as
// prometheus owns /var/lib/prometheus, so root holds each such directory open and follows no link in it.

import { closeSync, constants, fstatSync, lstatSync, openSync, type Stats, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { writeAtomically } from "./files.ts";
import type { Host } from "./host.ts";
import { inspectEntry } from "./path-walk.ts";
import { STICKY, WRITABLE_BY_ALL, WRITABLE_BY_GROUP, whoElseCanChange } from "./trust.ts";

const FIRST_ORDINARY_ID = 1000;
const NOBODY = 65534;
const AS_DIRECTORY = constants.O_RDONLY | constants.O_DIRECTORY;

function isService(host: Host, uid: number): boolean {
  const shell = host.accounts.find((account) => account.uid === uid)?.shell ?? "";
  return uid < FIRST_ORDINARY_ID || (uid !== NOBODY && /\/(?:nologin|false)$/.test(shell));
}

function flawOf(host: Host, { uid, gid, mode }: Stats): string | null {
  if (!isService(host, uid)) return `belongs to user ${uid}, who is neither root nor a service`;
  if (mode & STICKY) return null;
  if (mode & WRITABLE_BY_ALL) return "is writable by everyone";
  const isServiceGroup = gid < FIRST_ORDINARY_ID || (gid === uid && isService(host, uid));
  return mode & WRITABLE_BY_GROUP && !isServiceGroup ? `is writable by group ${gid}` : null;
}

/** Calls `use` with a name for `directory` that nobody can make lead elsewhere. */
function inPinnedDirectory(host: Host, directory: string, use: (pinned: string) => void): void {
  if (host.uid !== 0 || directory === "/" || !whoElseCanChange(directory)) {
    use(directory);
    return;
  }
  inPinnedDirectory(host, dirname(directory), (parent) => {
    const entry = join(parent, basename(directory));
    if (inspectEntry(entry)?.isSymbolicLink())
      throw new Error(
        `refused for root: ${directory} is a link, and another user could change where it leads`,
      );
    const descriptor = openSync(entry, AS_DIRECTORY | constants.O_NOFOLLOW);
    try {
      const flaw = flawOf(host, fstatSync(descriptor));
      if (flaw) throw new Error(`refused for root: ${directory} ${flaw}`);
      // Node has no openat(), and this is the same.
      use(`/proc/self/fd/${descriptor}`);
    } finally {
      closeSync(descriptor);
    }
  });
}

function atPlaceOf(host: Host, path: string, use: (target: string) => void): void {
  host.requireTrustedConfig();
  const directory = dirname(path);
  const mount = host.mounts.blockingMountOn(directory);
  if (mount) throw new Error(`${mount} is a network or FUSE mount, which could hang`);
  if (!statSync(directory, { throwIfNoEntry: false })?.isDirectory())
    throw new Error(`there is no directory ${directory}`);
  inPinnedDirectory(host, directory, (pinned) => {
    const target = join(pinned, basename(path));
    const existing = lstatSync(target, { throwIfNoEntry: false });
    if (existing && !existing.isFile())
      throw new Error(existing.isSymbolicLink() ? "it is a link" : "it is not a regular file");
    use(target);
  });
}

/** Throws what `writeOutputFile` would refuse `path` for. */
export function checkOutputFile(host: Host, path: string): void {
  atPlaceOf(host, path, () => {});
}

/** Replaces the file in one step. Everyone who can enter its directory may read it, whatever the umask. */
export function writeOutputFile(host: Host, path: string, text: string): void {
  atPlaceOf(host, path, (target) => writeAtomically(target, text, 0o644, { isDurable: true }));
}
