import path from "node:path";
import { isTooFull } from "../../checks/disk-space.ts";
import type { Config } from "../../config/config.ts";
import type { Host } from "../../host/host.ts";
import type { CollectContext } from "../../model/source.ts";
import { describeAbsent, describeMount, describeMounts } from "../../probes/filesystems/describe.ts";
import { type Filesystem, isRefusal, NOT_MOUNTED, ON_DEMAND } from "../../probes/filesystems/filesystem.ts";
import { measure } from "../../probes/filesystems/measure.ts";
import { interestingMounts, visibleMounts } from "../../probes/filesystems/select.ts";
import { systemTmpfs } from "../../probes/filesystems/tmpfs.ts";
import { zfsFilesystems } from "../../probes/filesystems/zfs.ts";
import { firstOfEach, groupBy } from "../../util/lists.ts";
import type { StorageOptions } from "./options.ts";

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

/** The switch of the tmpfs check also decides over the rows. */
function showsTmpfs({ layout, sections }: Config): boolean {
  const options = layout.find(({ section }) => section === "alerts")?.options ?? sections.alerts ?? {};
  return !("tmpfs" in options) || options.tmpfs !== false;
}

export const dependsOn = showsTmpfs;
export const refresh = "disks";

export async function collect(
  host: Host,
  options: StorageOptions,
  { config }: CollectContext,
): Promise<Filesystem[]> {
  if (host.platform !== "linux") {
    const { portableFilesystems } = await import("../../probes/portable.ts");
    return portableFilesystems(host, options.mounts, options.exclude_prefixes);
  }
  if (host.mounts.all.length === 0) throw new Error("cannot read /proc/self/mountinfo");
  if (options.mounts) return namedFilesystems(host, options.mounts);
  const byZfs = groupBy(interestingMounts(host, options.exclude_prefixes), ({ type }) => type === "zfs");
  const [datasets, others] = [byZfs.get(true) ?? [], byZfs.get(false) ?? []];
  const isFull = (filesystem: Filesystem) => isTooFull(filesystem, options.usage_colouring);
  const [pools, disks, memory] = await Promise.all([
    zfsFilesystems(host, datasets, isFull),
    describeMounts(host, others),
    showsTmpfs(config) ? systemTmpfs(host, options.exclude_prefixes) : [],
  ]);
  // As in df, a filesystem of no size is not storage, and one that we may not ask about is not ours to report.
  return firstOfEach([...pools, ...disks, ...memory.filter(isFull)], ({ mount }) => mount)
    .filter(({ total_bytes, reason }) => total_bytes !== 0 && !isRefusal(reason))
    .sort((a, b) => (a.mount < b.mount ? -1 : 1));
}
