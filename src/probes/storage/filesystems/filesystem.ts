import type { Nameable } from "../../../model/display-name.ts";

export interface Usage {
  total_bytes: number | null;
  used_bytes: number | null;
  available_bytes: number | null;
  used_ratio: number | null;
  inodes_used_ratio: number | null;
  /** Null if it was not asked. */
  responding: boolean | null;
  /** Why there are no figures. */
  reason: string | null;
}

export interface Filesystem extends Usage, Nameable {
  mount: string;
  device: string | null;
  fs_type: string | null;
  disk_type: "SSD" | "HDD" | "Net" | null;
  read_only: boolean | null;
  /** It was meant to be writable. */
  gone_read_only: boolean;
  /** False for an image or a sealed disk, which is often full by design. */
  can_fill: boolean;
  /** What one more kernel would take. Only a /boot that is at least half full has it. */
  next_kernel_bytes: number | null;
}

export function noUsage(reason: string, responding: boolean | null): Usage {
  return {
    total_bytes: null,
    used_bytes: null,
    available_bytes: null,
    used_ratio: null,
    inodes_used_ratio: null,
    responding,
    reason,
  };
}

export const NOT_RESPONDING = noUsage("not responding", false);
export const NOT_MOUNTED = noUsage("not mounted", null);
export const ON_DEMAND = noUsage("mounted on demand", null);

interface BlockCounts {
  blockSize: number;
  blocks: number;
  free: number;
  available: number;
  inodes: number;
  freeInodes: number;
}

function share(used: number | null, whole: number): number | null {
  return used === null || whole <= 0 ? null : Math.min(1, used / whole);
}

/** `df`'s arithmetic: blocks reserved for root count as neither used nor available. */
export function usageOf({ blockSize, blocks, free, available, inodes, freeInodes }: BlockCounts): Usage {
  const used = free <= blocks ? (blocks - free) * blockSize : null;
  // An overfull filesystem reports a negative count, which can arrive as a huge unsigned one.
  const left = available < 0 || available >= 2 ** 63 ? 0 : available * blockSize;
  return {
    total_bytes: blocks * blockSize,
    used_bytes: used,
    available_bytes: left,
    used_ratio: share(used, (used ?? 0) + left),
    inodes_used_ratio: share(freeInodes <= inodes ? inodes - freeInodes : null, inodes),
    responding: true,
    reason: null,
  };
}

/** Whether the reason for having no figures is that we may not ask. */
export function isRefusal(reason: string | null): boolean {
  return reason === "permission denied" || reason === "operation not permitted";
}
