import path from "node:path";
import type { Host } from "../../host/host.ts";
import type { Mount } from "../../host/mounts.ts";
import { describeAbsent, describeMount } from "../../probes/filesystems/describe.ts";
import { type Filesystem, NOT_MOUNTED, ON_DEMAND } from "../../probes/filesystems/filesystem.ts";
import { measure } from "../../probes/filesystems/measure.ts";
import { bestMount, interestingMounts, visibleMounts } from "../../probes/filesystems/select.ts";
import { measurePools, poolOf } from "../../probes/filesystems/zfs.ts";
import { groupBy } from "../../util/lists.ts";
import type { StorageOptions } from "./options.ts";

async function measured(host: Host, mounts: Mount[]): Promise<Filesystem[]> {
  const usageOf = await measure(host, mounts);
  return mounts.map((mount) => describeMount(host, mount, usageOf(mount)));
}

async function namedFilesystems(host: Host, names: string[]): Promise<Filesystem[]> {
  const visible = new Map(visibleMounts(host.mounts.all).map((mount) => [mount.mountPoint, mount]));
  const points = names.map((name) => path.resolve("/", name));
  const mounted = points
    .flatMap((point) => visible.get(point) ?? [])
    .filter((mount) => mount.type !== "autofs");
  const usageOf = await measure(host, mounted);
  return points.map((point) => {
    const mount = visible.get(point);
    if (!mount) return describeAbsent(point, NOT_MOUNTED);
    return describeMount(host, mount, mount.type === "autofs" ? ON_DEMAND : usageOf(mount));
  });
}

async function zfsPools(host: Host, datasets: Mount[]): Promise<Filesystem[]> {
  if (datasets.length === 0) return [];
  const usageOf = await measurePools(host);
  const pools = [...groupBy(datasets, poolOf)].flatMap(([pool, mounts]) => {
    const usage = usageOf(pool);
    return usage ? { ...describeMount(host, bestMount(mounts), usage), device: pool } : [];
  });
  const unknownToZfs = datasets.filter((mount) => !usageOf(poolOf(mount)));
  return [...pools, ...(await measured(host, unknownToZfs))];
}

export const refresh = "disks";

export async function collect(host: Host, options: StorageOptions): Promise<Filesystem[]> {
  if (host.platform !== "linux") {
    const { portableFilesystems } = await import("../../probes/portable.ts");
    return portableFilesystems(host, options.mounts, options.exclude_prefixes);
  }
  if (host.mounts.all.length === 0) throw new Error("cannot read /proc/self/mountinfo");
  if (options.mounts) return namedFilesystems(host, options.mounts);
  const byZfs = groupBy(interestingMounts(host, options.exclude_prefixes), ({ type }) => type === "zfs");
  const [datasets, others] = [byZfs.get(true) ?? [], byZfs.get(false) ?? []];
  const groups = await Promise.all([zfsPools(host, datasets), measured(host, others)]);
  // As in df, a filesystem of no size is not storage, and one that we may not ask about is not ours to report.
  return groups
    .flat()
    .filter(
      ({ total_bytes, reason }) =>
        total_bytes !== 0 && !/^(?:permission denied|operation not permitted)$/.test(reason ?? ""),
    )
    .sort((a, b) => (a.mount < b.mount ? -1 : 1));
}
