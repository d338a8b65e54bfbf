import type { SystemFiles } from "../../host/files.ts";

const JOURNAL = "/var/lib/dpkg/updates";
const LOCKS = ["/var/lib/dpkg/lock-frontend", "/var/lib/dpkg/lock"];

/** Looks at the kernel's list of locks, since trying the lock could make an upgrade fail. */
export function isDpkgRunning(files: SystemFiles): boolean {
  const inodes = LOCKS.flatMap((path) => files.stat(path)?.ino ?? []);
  if (inodes.length === 0) return false;
  // The device is not compared: on btrfs and overlays, stat gives another one.
  const held = files.bytes("/proc/locks").toString();
  return inodes.some((inode) => held.includes(`:${inode} `));
}

/** When dpkg broke off, leaving a journal that makes apt refuse to work; null if it did not. */
export function dpkgInterruptedAt(files: SystemFiles): number | null {
  const hasJournal = () => files.list(JOURNAL).some((name) => /^\d+$/.test(name));
  // The second look is for a run that ended between the first and that at the locks.
  if (!hasJournal() || isDpkgRunning(files) || !hasJournal()) return null;
  return files.stat(JOURNAL)?.mtimeMs ?? null;
}
