import type { SystemFiles } from "../host/files.ts";
import type { Host } from "../host/host.ts";
import { numberAfter } from "../util/numbers.ts";
import { containerLimits, isContainer } from "./guest.ts";

export interface Swap {
  total_bytes: number | null;
  used_bytes: number | null;
}

export interface Memory extends Swap {
  available_bytes: number | null;
  /** Unused even by caches. */
  free_bytes: number | null;
  /** The figures are a container's limit and usage, not the machine's. */
  container_limit: boolean;
}

/** The part of the ZFS cache that is given back on demand. The kernel counts it as used. */
function reclaimableArc(files: SystemFiles): number {
  const stats = files.read("/proc/spl/kstat/zfs/arcstats");
  if (stats === null || isContainer(files)) return 0;
  const value = (name: string) => numberAfter(stats, `${name}[ \\t]+\\d+`) ?? 0;
  return Math.max(0, value("size") - value("c_min"));
}

export function readMemory(host: Host): { memory: Memory; swap: Swap } {
  const { files } = host;
  const bytes = (name: string) => meminfoBytes(host, name);
  const difference = (whole: number | null, part: number | null) =>
    whole === null || part === null ? null : Math.max(0, whole - part);

  const total = bytes("MemTotal") || null;
  const free = bytes("MemFree");
  // Kernels before 3.14 have no MemAvailable, and some containers report one above the total.
  const cached = ["Buffers", "Cached", "SReclaimable"].reduce((sum, name) => sum + (bytes(name) ?? 0), 0);
  const reported = bytes("MemAvailable") ?? (free === null ? null : free + cached);
  const available = reported !== null && total !== null && reported > total ? free : reported;
  const usedWithArc = difference(total, available);
  const arc = reclaimableArc(files);
  const used = usedWithArc !== null && arc < usedWithArc ? usedWithArc - arc : usedWithArc;

  const limits = containerLimits(files);
  const limit = limits.memory && limits.memory.limit < (total ?? Infinity) ? limits.memory : null;
  const shown = limit ?? { limit: total, used };
  const swapTotal = bytes("SwapTotal");
  const swap =
    limits.swap && limits.swap.limit < (swapTotal ?? 0)
      ? limits.swap
      : { limit: swapTotal, used: difference(swapTotal, bytes("SwapFree")) };
  return {
    memory: {
      total_bytes: shown.limit,
      used_bytes: shown.used,
      available_bytes: difference(shown.limit, shown.used),
      free_bytes: limit ? null : free,
      container_limit: limit !== null,
    },
    swap: { total_bytes: swap.limit, used_bytes: swap.used },
  };
}

/** A figure of /proc/meminfo, in bytes. */
export function meminfoBytes(host: Host, name: string): number | null {
  const text = host.once(meminfoBytes, () => host.files.read("/proc/meminfo") ?? "");
  const kibibytes = numberAfter(text, name);
  return kibibytes && kibibytes * 1024;
}
