import type { SystemFiles } from "../../host/files.ts";
import { pathAndParents } from "../../host/mounts.ts";
import { numberAfter } from "../../util/numbers.ts";

interface LimitAndUsage {
  limit: number;
  used: number | null;
  /** The part of `used` that is cache, and is dropped before anything is killed. */
  reclaimable: number;
}

const CGROUPS = "/sys/fs/cgroup";

const MARKERS = ["/run/systemd/container", "/.dockerenv", "/run/.containerenv"];
/** The kernel gives its first PID namespace this fixed inode. */
const HOST_PID_NAMESPACE = 0xeffffffc;

function askedOnce<Answer>(ask: (files: SystemFiles) => Answer): typeof ask {
  const answers = new WeakMap<SystemFiles, Answer>();
  return (files) => {
    if (!answers.has(files)) answers.set(files, ask(files));
    return answers.get(files) as Answer;
  };
}

function detectContainer(files: SystemFiles): boolean {
  if (MARKERS.some((marker) => files.exists(marker))) return true;
  // Kubernetes, and LXC without systemd, leave no marker.
  const namespace = files.stat("/proc/self/ns/pid");
  if (namespace) return namespace.ino !== HOST_PID_NAMESPACE;
  return /(?:^|\0)container=/.test(files.read("/proc/1/environ") ?? "");
}

/** Whether the kernel and the hardware are somebody else's. Any user gets the same answer, and it is worked out once. */
export const isContainer = askedOnce(detectContainer);

/** A file of a container's own cgroup, such as `pids.max`. */
export function ownGroupFile(files: SystemFiles, name: string): string | null {
  const group = containerGroup(files);
  return group ? files.readValue(`${group}/${name}`) : null;
}

/** How many cores' worth of time a container may use. */
export function cpuQuota(files: SystemFiles): number | null {
  if (!isContainer(files)) return null;
  const [quota, period] =
    ownGroupFile(files, "cpu.max")?.split(" ") ??
    ["quota", "period"].map((name) => files.readValue(`${CGROUPS}/cpu/cpu.cfs_${name}_us`));
  const cores = Number(quota) / Number(period);
  return cores > 0 ? cores : null;
}

/**
 * The container's own cgroup. Only a cgroup namespace has `memory.max` at the top, so the limits of a
 * service or a login session on the host are never taken for the machine's size.
 */
const containerGroup = askedOnce((files) => {
  if (files.exists(`${CGROUPS}/memory.max`)) return CGROUPS;
  if (!isContainer(files)) return undefined;
  const own = /^0::(\/.*)$/m.exec(files.read("/proc/1/cgroup") ?? files.read("/proc/self/cgroup") ?? "")?.[1];
  const groups = [...pathAndParents(own ?? "/")].map((group) => CGROUPS + group);
  return groups.find((group) => files.readNumber(`${group}/memory.max`) !== null);
});

/** `idle` and `busy` name the caches in the memory.stat beside the files. */
function readLimitAndUsage(
  files: SystemFiles,
  [group, limitFile, usageFile]: [string, string, string],
  idle: string[] = [],
  busy: string[] = [],
): LimitAndUsage | null {
  const limit = files.readNumber(`${group}/${limitFile}`);
  if (limit === null || limit > Number.MAX_SAFE_INTEGER) return null;
  const usage = files.readNumber(`${group}/${usageFile}`);
  const stat = (idle.length > 0 && files.read(`${group}/memory.stat`)) || "";
  const sum = (names: string[]) => names.reduce((bytes, name) => bytes + (numberAfter(stat, name) ?? 0), 0);
  const used = usage === null ? null : Math.min(limit, Math.max(0, usage - sum(idle)));
  return { limit, used, reclaimable: sum(busy) };
}

/** The limits that a container has. As in `docker stats`, idle file cache does not count as used. */
export function containerLimits(files: SystemFiles): {
  memory: LimitAndUsage | null;
  swap: LimitAndUsage | null;
} {
  const group = containerGroup(files);
  if (group)
    return {
      memory: readLimitAndUsage(
        files,
        [group, "memory.max", "memory.current"],
        ["inactive_file"],
        ["active_file", "slab_reclaimable"],
      ),
      swap: readLimitAndUsage(files, [group, "memory.swap.max", "memory.swap.current"]),
    };
  return {
    memory: readLimitAndUsage(
      files,
      [`${CGROUPS}/memory`, "memory.limit_in_bytes", "memory.usage_in_bytes"],
      ["total_inactive_file"],
      ["total_active_file"],
    ),
    swap: null,
  };
}
