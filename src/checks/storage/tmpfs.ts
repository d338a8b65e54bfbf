import { type Host, requireLinux } from "../../host/host.ts";
import type { Finding } from "../../model/finding.ts";
import type { CollectContext, ViewContext } from "../../model/source.ts";
import type { Filesystem } from "../../probes/storage/filesystems/filesystem.ts";
import { systemTmpfs } from "../../probes/storage/filesystems/tmpfs.ts";
import type { AutoLevels } from "../../render/levels.ts";
import type { CheckOptions } from "../check.ts";
import { spaceFindings, spaceOptions } from "./disk-space.ts";
import { allOwnMounts, mountTable, withMountNames } from "./own-mounts.ts";

export interface Tmpfs {
  filesystem: Filesystem;
  /** Shared with the storage section. */
  table: AutoLevels;
}

export const section = "storage";
export const refresh = "disks";

export async function collect(host: Host, _: CheckOptions, context: CollectContext): Promise<Tmpfs[]> {
  requireLinux(host);
  const { exclude_prefixes, usage_colouring } = spaceOptions(context);
  const own = { ...allOwnMounts(context.config), usage_colouring };
  const filesystems = withMountNames(await systemTmpfs(host, exclude_prefixes), own);
  return filesystems.map((filesystem) => ({ filesystem, table: mountTable(filesystem.mount, own) }));
}

export function alerts(all: Tmpfs[], _: CheckOptions, context: ViewContext): Finding[] {
  return all.flatMap(({ filesystem, table }) => spaceFindings(filesystem, table, context));
}
