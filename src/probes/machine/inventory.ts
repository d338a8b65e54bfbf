import type { Host } from "../../host/host.ts";
import type { Item } from "../changes/item.ts";
import { isContainer } from "./guest.ts";
import { meminfoBytes, vmstatCount } from "./memory.ts";

export interface InstalledMemory extends Item {
  bytes: number;
}

const BALLOON_PAGE_BYTES = 4096;
const LEAST_LOSS_BYTES = 384 * 1024 ** 2;
const LEAST_LOSS_RATIO = 0.03;

/** With what a crash kernel or a balloon has taken off the total. A container has no memory of its own. */
export function listMemory(host: Host): InstalledMemory[] {
  if (isContainer(host.files)) return [];
  const total = meminfoBytes(host, "MemTotal");
  if (!total) throw new Error("/proc/meminfo cannot be read");
  const lent = (vmstatCount(host, "balloon_inflate") ?? 0) - (vmstatCount(host, "balloon_deflate") ?? 0);
  const reserved = host.files.readNumber("/sys/kernel/kexec_crash_size") ?? 0;
  return [{ name: "memory", bytes: total + reserved + Math.max(0, lent) * BALLOON_PAGE_BYTES }];
}

/** A new kernel or firmware keeps a little more for itself, but never as much as a module holds. */
export function isAsMuchMemory(now: InstalledMemory, before: InstalledMemory): boolean {
  return before.bytes - now.bytes < Math.max(LEAST_LOSS_BYTES, before.bytes * LEAST_LOSS_RATIO);
}
