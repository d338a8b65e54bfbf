import type { Host } from "../../../host/host.ts";
import { groupBy } from "../../../util/lists.ts";
import { readFstab } from "../fstab.ts";
import { describeMounts } from "./describe.ts";
import type { Filesystem } from "./filesystem.ts";
import { bestMount, includedMounts, isReadOnly } from "./select.ts";

/** Any other tmpfs that fstab lacks belongs to one user, unit or container, and may be full by design. */
const SHARED_PLACES = /^\/(?:tmp|run|run\/(?:lock|shm)|dev\/shm|var\/(?:tmp|log|cache|spool)(?:\/.*)?)$/;

/** The memory filesystems that the whole system depends on. */
export function systemTmpfs(host: Host, excludedPrefixes: readonly string[]): Promise<Filesystem[]> {
  const isWanted = (point: string) =>
    SHARED_PLACES.test(point) || readFstab(host).some(({ mountPoint }) => mountPoint === point);
  const mounts = includedMounts(host, excludedPrefixes).filter(
    (mount) => mount.type === "tmpfs" && !isReadOnly(mount) && isWanted(mount.mountPoint),
  );
  return describeMounts(host, [...groupBy(mounts, ({ deviceId }) => deviceId).values()].map(bestMount));
}
