import type { Host } from "../../../host/host.ts";
import type { Mount } from "../../../host/mounts.ts";
import { naturalOrder } from "../../../util/lists.ts";
import type { Usage } from "./filesystem.ts";

/** The room that one more kernel would take in a /boot of its own: as much as the last one, with its initrd. */
export function nextKernelBytes(host: Host, { mountPoint }: Mount, { used_ratio }: Usage): number | null {
  // With more free than used, whatever is there fits once more.
  if (mountPoint !== "/boot" || (used_ratio ?? 0) < 0.5 || host.mounts.isBehindBlockingMount("/boot"))
    return null;
  const names = host.files.list("/boot");
  const newest = names
    .flatMap((name) => /^vmlinu[xz]-(?!0-rescue)(\d.*)$/.exec(name)?.[1] ?? [])
    .sort(naturalOrder)
    .at(-1);
  if (newest === undefined) return null;
  return names
    .filter((name) => name.endsWith(`-${newest}`) || name.endsWith(`-${newest}.img`))
    .reduce((sum, name) => sum + (host.files.stat(`/boot/${name}`)?.size ?? 0), 0);
}
