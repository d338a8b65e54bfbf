import type { Host } from "../../../host/host.ts";
import type { Mount } from "../../../host/mounts.ts";
import { groupBy } from "../../../util/lists.ts";
import { isContainer } from "../../machine/guest.ts";
import { describeMount, describeMounts } from "./describe.ts";
import { type Filesystem, isRefusal, NOT_RESPONDING, noUsage, type Usage, usageOf } from "./filesystem.ts";
import { measure } from "./measure.ts";
import { bestMount } from "./select.ts";

/** A pool and its datasets are asked a moment apart, so their free space differs a little without any quota. */
const DRIFT_BYTES = 64 * 1024 ** 2;

function poolOf(mount: Mount): string {
  return mount.source.split(/[/@]/)[0] ?? "";
}

/**
 * The usage of each pool, which `statfs` cannot give: it shows a dataset only its own bytes and the shared
 * free space. Null for a pool that `zfs` does not know, as inside a container.
 */
async function measurePools(host: Host): Promise<(pool: string) => Usage | null> {
  const result = await host
    .run("zfs", ["list", "-H", "-p", "-d", "0", "-o", "name,used,available"])
    .catch(() => null);
  if (result?.outcome === "timeout") return () => NOT_RESPONDING;
  const pools = new Map<string, Usage>();
  for (const [, name = "", used, left] of (result?.stdout ?? "").matchAll(/^([^\t\n]+)\t(\d+)\t(\d+)/gm)) {
    const free = Number(left);
    pools.set(
      name,
      usageOf({ blockSize: 1, blocks: Number(used) + free, free, available: free, inodes: 0, freeInodes: 0 }),
    );
  }
  return (pool) => pools.get(pool) ?? null;
}

function isHeldByQuota({ available_bytes }: Usage, pool: Usage | null): boolean {
  return available_bytes !== null && available_bytes + DRIFT_BYTES < 0.95 * (pool?.available_bytes ?? 0);
}

/** Its pool has answered, so the failure is no proof of a fault. One that we may not ask about is not ours to report. */
function uncheckedQuota(host: Host, mount: Mount, { reason }: Usage): Filesystem[] {
  if (reason === null || isRefusal(reason)) return [];
  return [describeMount(host, mount, noUsage(`quota not checked: ${reason}`, null))];
}

/** One row for each pool, and one for each dataset that is too full for a quota, its own or a parent's, or may be. */
export async function zfsFilesystems(
  host: Host,
  datasets: Mount[],
  isTooFull: (dataset: Filesystem) => boolean,
): Promise<Filesystem[]> {
  // A container that sees a pool sees its host's figures, where its own quota is what counts.
  if (datasets.length === 0 || isContainer(host.files)) return describeMounts(host, datasets);
  const poolUsage = await measurePools(host);
  const usageOfPool = (mount: Mount) => poolUsage(poolOf(mount));
  // The figures of a pool are those of its top dataset already.
  const answering = datasets.filter((mount) => mount.source.includes("/") && usageOfPool(mount)?.responding);
  const unknownToZfs = datasets.filter((mount) => !usageOfPool(mount));
  // Their pools have just answered, so one child can ask about them all.
  const [ownUsage, others] = await Promise.all([
    measure(host, answering, 1),
    describeMounts(host, unknownToZfs),
  ]);
  const atQuota = answering
    .filter((mount) => isHeldByQuota(ownUsage(mount), usageOfPool(mount)))
    .map((mount) => describeMount(host, mount, ownUsage(mount)))
    .filter(isTooFull);
  const unchecked = answering.flatMap((mount) => uncheckedQuota(host, mount, ownUsage(mount)));
  const taken = new Set(atQuota.map(({ mount }) => mount));
  const rest = datasets.filter(({ mountPoint }) => !taken.has(mountPoint));
  const pools = [...groupBy(rest, poolOf)].flatMap(([pool, mounts]) => {
    const usage = poolUsage(pool);
    return usage ? { ...describeMount(host, bestMount(mounts), usage), device: pool, can_fill: true } : [];
  });
  return [...pools, ...atQuota, ...unchecked, ...others];
}
