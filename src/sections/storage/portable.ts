import type { Host } from "../../host/host.ts";
import { isNetworkType } from "../../host/mounts.ts";
import { askSystemInformation } from "../../host/system-information.ts";
import { ratioOf } from "../../util/numbers.ts";
import { type Filesystem, NOT_MOUNTED } from "./data.ts";
import { describeAbsent } from "./describe.ts";
import type { StorageSelection } from "./index.ts";

export async function collectPortably(
  host: Host,
  { mounts, exclude_prefixes }: StorageSelection,
): Promise<Filesystem[]> {
  const all = (await askSystemInformation(host, "filesystems")).map(
    ({ mount, fs, type, size, used, available, rw }): Filesystem => ({
      mount,
      device: fs,
      fs_type: type,
      disk_type: isNetworkType(type.toLowerCase()) ? "Net" : null,
      total_bytes: size,
      used_bytes: used,
      available_bytes: available,
      used_ratio: ratioOf(used, used + available),
      inodes_used_ratio: null,
      responding: true,
      reason: null,
      read_only: rw === null ? null : !rw,
      gone_read_only: false,
    }),
  );
  if (mounts)
    return mounts.map((name) => all.find(({ mount }) => mount === name) ?? describeAbsent(name, NOT_MOUNTED));
  return all.filter(({ mount }) => !exclude_prefixes.some((prefix) => mount.startsWith(prefix)));
}
