// Whether a package manager or an admin changed a file in /etc.

import { createHash } from "node:crypto";
import { basename, dirname } from "node:path";
import { orNull } from "../../../host/errors.ts";
import { contentOf, type Held, withEntry, withPath } from "../../../host/held-directory.ts";
import type { Host } from "../../../host/host.ts";
import { pathAndParents } from "../../../host/mounts.ts";
import { isDpkgRunning } from "./dpkg.ts";
import { DPKG_STATUS } from "./dpkg-status.ts";
import { type Run, runsSince } from "./runs.ts";

const UCF_HASHES = "/var/lib/ucf/hashfile";
const MAX_FILE_BYTES = 4 * 1024 * 1024;

export interface PackageWork {
  /** Whether a package wrote or removed this file. */
  explains(path: string): boolean;
}

/** The MD5 of each file as its package ships it. dpkg and ucf keep no other digest. */
function shippedDigests({ files }: Host): Map<string, string> {
  const conffiles = (files.read(DPKG_STATUS) ?? "").matchAll(/^ (?<path>\/etc\/.*?) (?<md5>[\da-f]{32})$/gm);
  const ofUcf = (files.read(UCF_HASHES) ?? "").matchAll(/^(?<md5>[\da-f]{32}) +(?<path>\/.*)$/gm);
  return new Map([...conffiles, ...ofUcf].map(({ groups }) => [groups?.path ?? "", groups?.md5 ?? ""]));
}

function inspect(host: Host, path: string): Held["stats"] | null {
  return orNull(() =>
    withPath(host, dirname(path), (parent) => withEntry(host, parent, basename(path), ({ stats }) => stats)),
  );
}

function explains(host: Host, runs: Run[], since: number, path: string): boolean {
  const isInRun = (time: number) => runs.some(({ start, end }) => start <= time && time <= end);
  const stats = inspect(host, path);
  if (!stats) {
    // Only the directory dates a removal, and a later change to it hides that date.
    const time = [...pathAndParents(path)].flatMap((step) => inspect(host, step)?.mtimeMs ?? [])[0] ?? 0;
    const isStillShipped = host.once(shippedDigests, () => shippedDigests(host)).has(path);
    return !isStillShipped && (isInRun(time) || runs.some(({ start, removes }) => removes && start <= time));
  }
  // A package's chmod does not take over an edit that came before it. An unpacked file has an old mtime.
  const written = stats.mtimeMs > since && stats.mtimeMs < stats.ctimeMs ? stats.mtimeMs : stats.ctimeMs;
  const shipped = stats.isFile() && host.once(shippedDigests, () => shippedDigests(host)).get(path);
  if (!shipped) return isInRun(written);
  const content = orNull(() => withPath(host, path, (file) => contentOf(file, MAX_FILE_BYTES)));
  const md5 = content && orNull(() => createHash("md5").update(content).digest("hex"));
  // No package's script may change such a file, so other content is an edit even in the middle of an upgrade.
  return md5 ? md5 === shipped && isInRun(stats.ctimeMs) : isInRun(written);
}

/** Null while dpkg runs, as its log and its database are then behind its work. */
export async function packageWork(host: Host, since: number): Promise<PackageWork | null> {
  if (orNull(() => isDpkgRunning(host.files))) return null;
  const runs = await runsSince(host, since);
  return { explains: (path) => runs.length > 0 && explains(host, runs, since, path) };
}
