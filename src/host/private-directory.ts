import { existsSync, mkdirSync, statSync } from "node:fs";
import { orNull } from "./errors.ts";
import { nearestExisting } from "./path-walk.ts";
import { whoElseCanChange } from "./trust.ts";

export type Environment = Record<string, string | undefined>;

/** Creates `directory` if need be, and returns it only if no other user can read or change it. */
export function claimPrivateDirectory(directory: string, uid: number): string | null {
  if (!existsSync(directory)) {
    // Under sudo the environment may name another user's home. Root leaves nothing there.
    if (![0, uid].includes(statSync(nearestExisting(directory)).uid)) return null;
    orNull(() => mkdirSync(directory, { recursive: true, mode: 0o700 }));
  }
  const stats = orNull(() => statSync(directory));
  const isPrivate = stats?.isDirectory() && stats.uid === uid && (stats.mode & 0o077) === 0;
  return isPrivate && whoElseCanChange(directory, uid) === null ? directory : null;
}

/** Where this user's caches live. The defaults are local, since a home directory may be on a dead share. */
export function cacheDirectory(env: Environment, uid: number): string | null {
  const under = (base: string | undefined) => (base?.startsWith("/") ? [`${base}/sysstatus`] : []);
  const defaults =
    uid === 0 ? ["/run/sysstatus/cache"] : [...under(env.XDG_RUNTIME_DIR), `/tmp/sysstatus-${uid}`];
  for (const candidate of [...under(env.XDG_CACHE_HOME), ...defaults]) {
    if (claimPrivateDirectory(candidate, uid)) return candidate;
  }
  return null;
}
