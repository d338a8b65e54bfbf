import type { SystemFiles } from "../host/files.ts";
import { processIds } from "../host/process-table.ts";
import { naturalOrder } from "../util/lists.ts";

const DELETED_CODE = /^\S+ ..x. \S+ \S+ \d+ +(\/.*) \(deleted\)$/gm;
/** A host may have both versions of cgroups, of which systemd fills one or both. */
const SERVICE_GROUP =
  /^(?:0:|\d+:name=systemd):\/(?!user\.slice\/)(?:[^/\n]+\.slice\/)+([^/\n]+\.service)(?:\/|$)/m;

/** Programs also unpack or generate code and delete it at once, but not where packages are installed. */
function wasReplaced(files: SystemFiles, path: string): boolean {
  // A shim outlives a restart of containerd by design, and ends with its container.
  if (/\/(?:tmp|temp|\.?cache)\/|\/containerd-shim[^/]*$/.test(path)) return false;
  if (path.startsWith("/opt/")) return files.exists(path);
  return /^\/(?:usr|lib\w*|s?bin)\//.test(path);
}

/** Null for a process of a login, or of a container. */
function serviceOf(files: SystemFiles, pid: number): string | null {
  const unit = SERVICE_GROUP.exec(files.read(`/proc/${pid}/cgroup`) ?? "")?.[1];
  const hasOwnPids = /^NSpid:\s+\d+[ \t]+\d/m.test(files.read(`/proc/${pid}/status`) ?? "");
  return unit && !hasOwnPids ? unit : null;
}

/**
 * The replaced files that each service still runs, as its first such process maps them. Reading a process's maps
 * can wait on that process, so this is never done in a login's way.
 */
export function oldCodeByService(files: SystemFiles): Map<string, string[]> {
  const units = new Map<string, string[]>();
  for (const pid of processIds(files)) {
    const unit = serviceOf(files, pid);
    if (unit === null || units.has(unit)) continue;
    const deleted = [...(files.read(`/proc/${pid}/maps`) ?? "").matchAll(DELETED_CODE)];
    const replaced = deleted.map(([, path = ""]) => path).filter((path) => wasReplaced(files, path));
    if (replaced.length > 0) units.set(unit, [...new Set(replaced)]);
  }
  return units;
}

export function servicesWithOldCode(files: SystemFiles): string[] {
  return [...oldCodeByService(files).keys()].sort(naturalOrder);
}
