import { Absent, describeError } from "../../host/errors.ts";
import { type Host, requireLinux } from "../../host/host.ts";
import { isContainer } from "../../probes/machine/guest.ts";
import type { Arrays, DiskArray } from "../../probes/storage/disk-array.ts";
import { parseMdstat, withParityCheck } from "../../probes/storage/mdstat.ts";
import { parseZpoolStatus } from "../../probes/storage/zpool.ts";
import { naturalOrder } from "../../util/lists.ts";
import type { RaidOptions } from "./options.ts";

/** A container sees every array of its host. Only one whose device it was given is its own. */
function mdArrays({ files }: Host): DiskArray[] {
  return parseMdstat(files.read("/proc/mdstat") ?? "")
    .filter(({ name }) => !isContainer(files) || files.exists(`/dev/${name}`))
    .map((array) => withParityCheck(files, array))
    .sort((a, b) => naturalOrder(a.name, b.name));
}

async function zfsPools(host: Host, { optional }: RaidOptions): Promise<DiskArray[]> {
  // Running zpool loads the module, which a banner should not do unasked. A container's pools are its host's.
  if (optional && (!host.files.exists("/sys/module/zfs") || isContainer(host.files))) return [];
  if (!host.findProgram("zpool")) return [];
  return parseZpoolStatus(await host.output("zpool", ["status"]));
}

export const refresh = "disks";

export async function collect(host: Host, options: RaidOptions): Promise<Arrays> {
  requireLinux(host);
  const md = mdArrays(host);
  const errors: string[] = [];
  const pools = await zfsPools(host, options).catch((error: unknown) => {
    const reason = describeError(error);
    if (/modules (?:are not|cannot be auto-)loaded|\/dev\/zfs/.test(reason)) return [];
    if (md.length === 0) throw error;
    errors.push(`ZFS: ${reason}`);
    return [];
  });
  if (md.length + pools.length === 0) throw new Absent("there is no mdraid array or ZFS pool");
  return { arrays: [...md, ...pools], errors };
}
