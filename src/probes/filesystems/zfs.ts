import type { Host } from "../../host/host.ts";
import type { Mount } from "../../host/mounts.ts";
import { NOT_RESPONDING, type Usage, usageOf } from "./filesystem.ts";

export function poolOf(mount: Mount): string {
  return mount.source.split(/[/@]/)[0] ?? "";
}

/**
 * The usage of each pool, which `statfs` cannot give: it shows a dataset only its own bytes and the shared
 * free space. Null for a pool that `zfs` does not know, as inside a container.
 */
export async function measurePools(host: Host): Promise<(pool: string) => Usage | null> {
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
