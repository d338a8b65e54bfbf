import type { SystemFiles } from "../../host/files.ts";
import { type Host, runFailure } from "../../host/host.ts";
import { processIds } from "../../host/process-table.ts";
import { groupBy, naturalOrder } from "../../util/lists.ts";
import { isOfLogin } from "../services/process-origin.ts";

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
  return unit && !hasOwnPids && !isOfLogin(files, pid) ? unit : null;
}

function oldCodeIn(files: SystemFiles, maps: string): string[] {
  const deleted = [...maps.matchAll(DELETED_CODE)].map(([, path = ""]) => path);
  return [...new Set(deleted)].filter((path) => wasReplaced(files, path));
}

/** Reading a process's maps can wait on that process, so a login never waits for this. */
export function servicesWithOldCode(files: SystemFiles): string[] {
  const units = new Set<string>();
  for (const pid of processIds(files)) {
    const unit = serviceOf(files, pid);
    if (unit === null || units.has(unit)) continue;
    if (oldCodeIn(files, files.read(`/proc/${pid}/maps`) ?? "").length > 0) units.add(unit);
  }
  return [...units].sort(naturalOrder);
}

/** The replaced files that each service still runs. A child reads the maps, so that the deadline holds. */
export async function* oldCodeByService(host: Host): AsyncGenerator<[unit: string, paths: string[]]> {
  const { files } = host;
  const services = [...groupBy(processIds(files), (pid) => serviceOf(files, pid) ?? "")].filter(
    ([unit]) => unit,
  );
  for (const [unit, pids] of services.sort(([a], [b]) => naturalOrder(a, b))) {
    const maps = pids.map((pid) => files.locate(`/proc/${pid}/maps`));
    const result = await host.run("grep", ["-hs", " (deleted)$", ...maps]);
    if (result.outcome === "timeout") throw runFailure("grep", result);
    const paths = oldCodeIn(files, result.stdout);
    if (paths.length > 0) yield [unit, paths];
  }
}
