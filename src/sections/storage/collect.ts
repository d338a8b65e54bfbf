import { isTooFull } from "../../checks/storage/disk-space.ts";
import { mountTable, pointOf, withMountNames } from "../../checks/storage/own-mounts.ts";
import type { Config } from "../../config/config.ts";
import { namesIn } from "../../config/named-option.ts";
import type { Host } from "../../host/host.ts";
import type { CollectContext } from "../../model/source.ts";
import { describeAbsent, describeMount, describeMounts } from "../../probes/storage/filesystems/describe.ts";
import {
  type Filesystem,
  isRefusal,
  NOT_MOUNTED,
  ON_DEMAND,
} from "../../probes/storage/filesystems/filesystem.ts";
import { measure } from "../../probes/storage/filesystems/measure.ts";
import { interestingMounts, visibleMounts } from "../../probes/storage/filesystems/select.ts";
import { systemTmpfs } from "../../probes/storage/filesystems/tmpfs.ts";
import { zfsFilesystems } from "../../probes/storage/filesystems/zfs.ts";
import { firstOfEach, groupBy } from "../../util/lists.ts";
import type { StorageOptions } from "./options.ts";

async function namedFilesystems(host: Host, names: string[]): Promise<Filesystem[]> {
  const visible = new Map(visibleMounts(host.mounts.all).map((mount) => [mount.mountPoint, mount]));
  const points = names.map(pointOf);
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

async function usualFilesystems(host: Host, options: StorageOptions, config: Config): Promise<Filesystem[]> {
  const byZfs = groupBy(interestingMounts(host, options.exclude_prefixes), ({ type }) => type === "zfs");
  const [datasets, others] = [byZfs.get(true) ?? [], byZfs.get(false) ?? []];
  const isFull = (filesystem: Filesystem) => isTooFull(filesystem, mountTable(filesystem.mount, options));
  const [pools, disks, memory] = await Promise.all([
    zfsFilesystems(host, datasets, isFull),
    describeMounts(host, others),
    showsTmpfs(config) ? systemTmpfs(host, options.exclude_prefixes) : [],
  ]);
  // As in df, a filesystem of no size is not storage, and one that we may not ask about is not ours to report.
  return firstOfEach([...pools, ...disks, ...memory.filter(isFull)], ({ mount }) => mount).filter(
    ({ total_bytes, reason }) => total_bytes !== 0 && !isRefusal(reason),
  );
}

/** A share that hangs must not be asked twice. A ZFS dataset may have no row among the usual ones. */
function unusualAmong(host: Host, names: string[], { exclude_prefixes }: StorageOptions): string[] {
  const usual = interestingMounts(host, exclude_prefixes).filter(({ type }) => type !== "zfs");
  return names.filter((name) => !usual.some(({ mountPoint }) => mountPoint === pointOf(name)));
}

export async function collect(
  host: Host,
  options: StorageOptions,
  { config }: CollectContext,
): Promise<Filesystem[]> {
  const portable =
    host.platform === "linux" ? null : (await import("../../probes/machine/portable.ts")).portableFilesystems;
  if (!portable && host.mounts.all.length === 0) throw new Error("cannot read /proc/self/mountinfo");
  const names = namesIn(options.mounts);
  const ofNames = (some: string[]) => portable?.(host, some, []) ?? namedFilesystems(host, some);
  if (options.mounts && !options.show_others) return withMountNames(await ofNames(names), options);
  const [usual, chosen] = await Promise.all([
    portable?.(host, null, options.exclude_prefixes) ?? usualFilesystems(host, options, config),
    names.length > 0 ? ofNames(portable ? names : unusualAmong(host, names, options)) : [],
  ]);
  // The usual row goes first, so that a ZFS pool keeps the pool's figures when it gets a name.
  const all = firstOfEach([...usual, ...chosen], ({ mount }) => mount);
  return withMountNames(portable ? all : all.sort((a, b) => (a.mount < b.mount ? -1 : 1)), options);
}
