// How full is too full. The storage section and the checks of mounts judge by the same rules.

import { type Finding, levelFinding } from "../model/finding.ts";
import type { CollectContext, ViewContext } from "../model/source.ts";
import { USAGE_LEVELS } from "../model/usage-levels.ts";
import type { Filesystem } from "../probes/filesystems/filesystem.ts";
import { type Levels, levelSeverity } from "../render/levels.ts";
import { formatPercent, formatSize } from "../render/units.ts";
import { shellWord } from "../util/shell.ts";

/** The part of the storage section's options that the checks follow too. */
export interface SpaceOptions {
  usage_colouring: Levels;
  exclude_prefixes: string[];
}

const UNCOLOURED: Levels = { default_colour: "default", levels: [] };
const AMPLE_BYTES = 1024 ** 4;
const FIRMWARE_PARTITIONS = ["/boot/efi", "/boot/firmware", "/efi"];

/** Those of the storage section that is shown or watched, which a layout may give options of its own. */
export function spaceOptions({ config }: CollectContext): SpaceOptions {
  const entry = [...config.layout, ...config.unshown].find(({ section }) => section === "storage");
  return (entry?.options ?? config.sections.storage) as SpaceOptions;
}

export function lacksRoomForKernel({ next_kernel_bytes, available_bytes }: Filesystem): boolean {
  return next_kernel_bytes !== null && available_bytes !== null && available_bytes < next_kernel_bytes;
}

/** A share says little of a huge disk, or of a boot partition, which grows only by a kernel at a time. */
function hasRoomToSpare({ mount, available_bytes, next_kernel_bytes }: Filesystem): boolean {
  return (
    (available_bytes ?? 0) >= AMPLE_BYTES || next_kernel_bytes !== null || FIRMWARE_PARTITIONS.includes(mount)
  );
}

export function inodeLevels(filesystem: Filesystem, table: Levels): Levels {
  return filesystem.can_fill ? table : UNCOLOURED;
}

/** The default levels bend to the filesystem. Levels from the config apply as they are. */
export function byteLevels(filesystem: Filesystem, table: Levels): Levels {
  if (!filesystem.can_fill) return UNCOLOURED;
  if (table.levels !== USAGE_LEVELS.usual) return table;
  if (lacksRoomForKernel(filesystem)) return { ...table, levels: USAGE_LEVELS.cramped };
  return hasRoomToSpare(filesystem) ? { ...table, levels: USAGE_LEVELS.roomy } : table;
}

export function isTooFull(filesystem: Filesystem, table: Levels): boolean {
  return (
    levelSeverity(byteLevels(filesystem, table), filesystem.used_ratio) !== "ok" ||
    levelSeverity(inodeLevels(filesystem, table), filesystem.inodes_used_ratio) !== "ok"
  );
}

export function spaceFindings(filesystem: Filesystem, table: Levels, { display }: ViewContext): Finding[] {
  const { mount, device, fs_type, used_ratio, inodes_used_ratio, available_bytes } = filesystem;
  const percent = (ratio: number) => formatPercent(ratio, display, { roundUp: true }).trim();
  const size = (bytes: number | null) => formatSize(bytes ?? 0, display);
  const largest = (flag: string) => `du -xh ${flag}-d 2 ${shellWord(mount)} | sort -h | tail`;
  return [
    ...levelFinding(`disk:${mount}`, byteLevels(filesystem, table), used_ratio, (ratio) => ({
      message: `${mount} is ${percent(ratio)} full, ${size(available_bytes)} left`,
      detail: lacksRoomForKernel(filesystem)
        ? `another kernel needs ${size(filesystem.next_kernel_bytes)}`
        : null,
      next: fs_type === "zfs" && device ? `zfs list -r -o space ${shellWord(device)}` : largest(""),
    })),
    ...levelFinding(`inodes:${mount}`, inodeLevels(filesystem, table), inodes_used_ratio, (ratio) => ({
      message: `${mount} has used ${percent(ratio)} of its inodes`,
      next: largest("--inodes "),
    })),
  ];
}
