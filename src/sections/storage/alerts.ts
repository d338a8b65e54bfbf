import { type Finding, finding, levelFinding } from "../../model/finding.ts";
import type { AlertId } from "../../model/kinds.ts";
import type { ViewContext } from "../../model/source.ts";
import { type Filesystem, NOT_MOUNTED, ON_DEMAND } from "../../probes/filesystems/filesystem.ts";
import { formatPercent, formatSize } from "../../render/units.ts";
import type { StorageOptions } from "./options.ts";

/** An image that is read-only by design is always full, and that is no fault. */
export function canFill(filesystem: Filesystem): boolean {
  return !filesystem.read_only || filesystem.gone_read_only;
}

export function unknowns(filesystems: Filesystem[]): string[] {
  return filesystems
    .filter(
      ({ responding, reason }) =>
        responding === null && reason !== NOT_MOUNTED.reason && reason !== ON_DEMAND.reason,
    )
    .map(({ mount, reason }) => `${mount}: ${reason}`);
}

export function alerts(
  filesystems: Filesystem[],
  options: StorageOptions,
  { display }: ViewContext,
): Finding[] {
  const percent = (ratio: number) => formatPercent(ratio, display, { roundUp: true }).trim();
  return filesystems.flatMap((filesystem) => {
    const { mount, used_ratio, inodes_used_ratio, available_bytes, reason } = filesystem;
    const fullness = (id: AlertId, ratio: number | null, message: (ratio: number) => string) =>
      canFill(filesystem) ? levelFinding(id, options.usage_colouring, ratio, message) : [];
    const left = () => formatSize(available_bytes ?? 0, display);
    return [
      ...finding(
        `mount:${mount}`,
        filesystem.responding === false ? "critical" : "ok",
        () => `${mount} is ${reason}`,
      ),
      ...finding(
        `mount:${mount}`,
        reason === NOT_MOUNTED.reason ? "warning" : "ok",
        () => `${mount} is not mounted`,
      ),
      ...finding(
        `read-only:${mount}`,
        filesystem.gone_read_only ? "critical" : "ok",
        () => `${mount} has gone read-only`,
      ),
      ...fullness(
        `disk:${mount}`,
        used_ratio,
        (ratio) => `${mount} is ${percent(ratio)} full, ${left()} left`,
      ),
      ...fullness(
        `inodes:${mount}`,
        inodes_used_ratio,
        (ratio) => `${mount} has used ${percent(ratio)} of its inodes`,
      ),
    ];
  });
}
