import type { SystemFiles } from "../../../host/files.ts";
import type { Host } from "../../../host/host.ts";
import { LARGE_OUTPUT } from "./upgrade.ts";

const JOURNAL = "/var/lib/dpkg/updates";
const LOCKS = ["/var/lib/dpkg/lock-frontend", "/var/lib/dpkg/lock"];

/** Looks at the kernel's list of locks, since trying the lock could make an upgrade fail. */
export function isDpkgRunning(files: SystemFiles): boolean {
  const inodes = LOCKS.flatMap((path) => files.stat(path)?.ino ?? []);
  if (inodes.length === 0) return false;
  // The device is not compared: on btrfs and overlays, stat gives another one.
  // So a user's file elsewhere may have the same number, and only root's locks count.
  const held = files
    .bytes("/proc/locks")
    .toString()
    .matchAll(/ POSIX +\S+ +WRITE +(\d+) \S+:(\d+) /g);
  const isRootsOrHidden = (pid = "") => !/^Uid:\s+[1-9]/m.test(files.read(`/proc/${pid}/status`) ?? "");
  return [...held].some(([, pid, inode]) => inodes.includes(Number(inode)) && isRootsOrHidden(pid));
}

/** When dpkg broke off, leaving a journal that makes apt refuse to work; null if it did not. */
export function dpkgInterruptedAt(files: SystemFiles): number | null {
  const hasJournal = () => files.list(JOURNAL).some((name) => /^\d+$/.test(name));
  // The second look is for a run that ended between the first and that at the locks.
  if (!hasJournal() || isDpkgRunning(files) || !hasJournal()) return null;
  return files.stat(JOURNAL)?.mtimeMs ?? null;
}

/** The packages that dpkg has left between two states, such as `half-configured`. */
export async function unfinishedPackages(host: Host): Promise<{ name: string; state: string }[]> {
  const format = "--showformat=${binary:Package} ${db:Status-Status}\\n";
  const output = await host.output("dpkg-query", ["--show", format], LARGE_OUTPUT);
  return [...output.matchAll(/^(\S+) (half-\S+|unpacked|triggers-\S+)$/gm)].map(
    ([, name = "", state = ""]) => ({
      name,
      state,
    }),
  );
}
