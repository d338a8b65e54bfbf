import { type Host, requireLinux } from "../host/host.ts";
import type { Finding } from "../model/finding.ts";
import type { CollectContext, ViewContext } from "../model/source.ts";
import type { Filesystem } from "../probes/filesystems/filesystem.ts";
import { systemTmpfs } from "../probes/filesystems/tmpfs.ts";
import type { AutoLevels } from "../render/levels.ts";
import type { CheckOptions } from "./check.ts";
import { spaceFindings, spaceOptions } from "./disk-space.ts";

export interface Tmpfs {
  filesystems: Filesystem[];
  /** Shared with the storage section. */
  table: AutoLevels;
}

export const section = "storage";
export const refresh = "disks";

export async function collect(host: Host, _: CheckOptions, context: CollectContext): Promise<Tmpfs> {
  requireLinux(host);
  const { exclude_prefixes, usage_colouring } = spaceOptions(context);
  return { filesystems: await systemTmpfs(host, exclude_prefixes), table: usage_colouring };
}

export function alerts({ filesystems, table }: Tmpfs, _: CheckOptions, context: ViewContext): Finding[] {
  return filesystems.flatMap((filesystem) => spaceFindings(filesystem, table, context));
}
