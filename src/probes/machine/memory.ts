import type { SystemFiles } from "../../host/files.ts";
import type { Host } from "../../host/host.ts";
import { numberAfter } from "../../util/numbers.ts";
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
  /** The pool of huge pages. It counts as used, whether or not anything is in it. */
  huge_pages_bytes: number;
  /** What counts as used, but is given back on demand. */
  reclaimable_bytes: number;
}

const BALLOONS = "/sys/bus/virtio/drivers/virtio_balloon";
const DEFLATE_ON_OOM_BIT = 2;
const SMALLEST_PAGE_BYTES = 4096;

/** The part of the ZFS cache that is given back on demand. The kernel counts it as used. */
function reclaimableArc(files: SystemFiles): number {
  const stats = files.read("/proc/spl/kstat/zfs/arcstats");
  if (stats === null) return 0;
  const value = (name: string) =>
    Number(new RegExp(`^${name}[ \\t]+\\d+[ \\t]+(\\d+)`, "m").exec(stats)?.[1] ?? 0);
  return Math.max(0, value("size") - value("c_min"));
}

/** A balloon that deflates on demand counts as used. Any other is taken off the total. */
function reclaimableBalloon(host: Host): number {
  const { files } = host;
  const device = files.list(BALLOONS).find((name) => name.startsWith("virtio"));
  if (!device || files.readValue(`${BALLOONS}/${device}/features`)?.[DEFLATE_ON_OOM_BIT] !== "1") return 0;
  const pages = (event: string) => vmstatCount(host, `balloon_${event}`) ?? 0;
  return (
    meminfoBytes(host, "Balloon") ?? Math.max(0, pages("inflate") - pages("deflate")) * SMALLEST_PAGE_BYTES
  );
}

function hugePagePool(host: Host): number {
  // Before Linux 4.16 only the pool of the default size is stated.
  const pages = numberAfter(meminfo(host), "HugePages_Total") ?? 0;
  return meminfoBytes(host, "Hugetlb") ?? pages * (meminfoBytes(host, "Hugepagesize") ?? 0);
}

/** What of the used memory is no sign of a shortage. `hostsArc` is the ZFS cache that is still counted in it. */
function harmlessUse(host: Host, hostsArc: number) {
  // lxcfs gives a container its own usage, but passes the host's pool on.
  const isOwn =
    isContainer(host.files) && host.mounts.all.some(({ mountPoint }) => mountPoint === "/proc/meminfo");
  if (isOwn) return { huge_pages_bytes: 0, reclaimable_bytes: 0 };
  return { huge_pages_bytes: hugePagePool(host), reclaimable_bytes: hostsArc + reclaimableBalloon(host) };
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
  const wholeArc = reclaimableArc(files);
  const arc = isContainer(files) ? 0 : wholeArc;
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
      ...(limit
        ? { huge_pages_bytes: 0, reclaimable_bytes: limit.reclaimable }
        : harmlessUse(host, wholeArc - arc)),
    },
    swap: { total_bytes: swap.limit, used_bytes: swap.used },
  };
}

function meminfo(host: Host): string {
  return host.once(meminfo, () => host.files.read("/proc/meminfo") ?? "");
}

export function vmstatCount(host: Host, name: string): number | null {
  return numberAfter(
    host.once(vmstatCount, () => host.files.read("/proc/vmstat") ?? ""),
    name,
  );
}

/** A figure of /proc/meminfo, in bytes. */
export function meminfoBytes(host: Host, name: string): number | null {
  const kibibytes = numberAfter(meminfo(host), name);
  return kibibytes && kibibytes * 1024;
}
