import { spaceFindings } from "../../checks/storage/disk-space.ts";
import { mountTrouble } from "../../checks/storage/mount-trouble.ts";
import { mountLabel, mountTable } from "../../checks/storage/own-mounts.ts";
import { tellsOfRefusal } from "../../host/errors.ts";
import type { Host } from "../../host/host.ts";
import { type Alert, type Finding, finding } from "../../model/finding.ts";
import { kindOf } from "../../model/kinds.ts";
import type { CollectContext, ViewContext } from "../../model/source.ts";
import { type Filesystem, NOT_MOUNTED, ON_DEMAND } from "../../probes/storage/filesystems/filesystem.ts";
import { shellOperands } from "../../util/shell.ts";
import type { StorageOptions } from "./options.ts";

function whyUnknown({ responding, reason, used_bytes, can_fill }: Filesystem): string | null {
  if (responding === null)
    return reason === NOT_MOUNTED.reason || reason === ON_DEMAND.reason ? null : reason;
  return responding && can_fill && used_bytes === null ? "it reports more free space than its size" : null;
}

export function unknowns(filesystems: Filesystem[]): string[] {
  return filesystems.flatMap((filesystem) => {
    const why = whyUnknown(filesystem);
    return why === null ? [] : `${filesystem.mount}: ${why}`;
  });
}

export function alerts(filesystems: Filesystem[], options: StorageOptions, context: ViewContext): Finding[] {
  return filesystems.flatMap((filesystem) => {
    const { mount, reason } = filesystem;
    return [
      ...finding(`mount:${mount}`, filesystem.responding === false ? "critical" : "ok", () => ({
        message: `${mountLabel(filesystem)} is ${reason}`,
        detail: filesystem.fs_type,
        next: filesystem.fs_type === "zfs" ? "zpool status -x" : "journalctl -k -e",
        sameAs: mountTrouble(mount),
      })),
      ...finding(`mount:${mount}`, reason === NOT_MOUNTED.reason ? "warning" : "ok", () => ({
        message: `${mountLabel(filesystem)} is not mounted`,
        detail: "the config lists it",
        next: `mount ${shellOperands(mount)}`,
        sameAs: mountTrouble(mount),
      })),
      ...finding(`read-only:${mount}`, filesystem.gone_read_only ? "critical" : "ok", () => ({
        message: `${mountLabel(filesystem)} has gone read-only`,
        detail: [filesystem.fs_type, filesystem.device].filter(Boolean).join(" on ") || null,
        next: "journalctl -k -p warning -e",
      })),
      ...spaceFindings(filesystem, mountTable(mount, options), context),
    ];
  });
}

export function mayOverlook(filesystems: Filesystem[], subject: string): boolean {
  return tellsOfRefusal(filesystems.find(({ mount }) => mount === subject)?.reason ?? "");
}

export async function addDetails(all: Alert[], host: Host, context: CollectContext): Promise<Alert[]> {
  if (!all.some(({ id }) => kindOf(id) === "disk")) return all;
  return (await import("../../checks/storage/disk-growth.ts")).withGrowth(all, host, context);
}
