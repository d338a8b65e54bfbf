import type { SystemFiles } from "../host/files.ts";
import { pathAndParents } from "../host/mounts.ts";
import { numberAfter } from "../util/numbers.ts";

interface Allowance {
  limit: number;
  used: number | null;
}

const CGROUPS = "/sys/fs/cgroup";

export function isContainer(files: SystemFiles): boolean {
  return ["/run/systemd/container", "/.dockerenv", "/run/.containerenv"].some((marker) =>
    files.exists(marker),
  );
}

/**
 * The container's own cgroup. Only a cgroup namespace has `memory.max` at the top, so the limits of a
 * service or a login session on the host are never taken for the machine's size.
 */
function containerGroup(files: SystemFiles): string | undefined {
  if (files.exists(`${CGROUPS}/memory.max`)) return CGROUPS;
  if (!isContainer(files)) return undefined;
  const own = /^0::(\/.*)$/m.exec(files.read("/proc/1/cgroup") ?? files.read("/proc/self/cgroup") ?? "")?.[1];
  const groups = [...pathAndParents(own ?? "/")].map((group) => CGROUPS + group);
  return groups.find((group) => files.readNumber(`${group}/memory.max`) !== null);
}

function allowance(
  files: SystemFiles,
  limitFile: string,
  usageFile: string,
  reclaimable = () => 0,
): Allowance | null {
  const limit = files.readNumber(limitFile);
  if (limit === null || limit > Number.MAX_SAFE_INTEGER) return null;
  const usage = files.readNumber(usageFile);
  return { limit, used: usage === null ? null : Math.min(limit, Math.max(0, usage - reclaimable())) };
}

/** The limits that a container has. As in `docker stats`, idle file cache does not count as used. */
export function containerLimits(files: SystemFiles): { memory: Allowance | null; swap: Allowance | null } {
  const idleCache = (group: string, name: string) => () =>
    numberAfter(files.read(`${group}/memory.stat`) ?? "", name) ?? 0;
  const group = containerGroup(files);
  if (group) {
    const cache = idleCache(group, "inactive_file");
    return {
      memory: allowance(files, `${group}/memory.max`, `${group}/memory.current`, cache),
      swap: allowance(files, `${group}/memory.swap.max`, `${group}/memory.swap.current`),
    };
  }
  const v1 = `${CGROUPS}/memory`;
  const cache = idleCache(v1, "total_inactive_file");
  return {
    memory: allowance(files, `${v1}/memory.limit_in_bytes`, `${v1}/memory.usage_in_bytes`, cache),
    swap: null,
  };
}
