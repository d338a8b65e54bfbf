// How full is too full. The storage section and the checks of mounts judge by the same rules.

import { yellowThenRed } from "../../config/level-option.ts";
import { type Finding, levelFinding } from "../../model/finding.ts";
import type { CollectContext, ViewContext } from "../../model/source.ts";
import type { Filesystem } from "../../probes/storage/filesystems/filesystem.ts";
import {
  type AutoLevels,
  type Level,
  type Levels,
  levelSeverity,
  settledLevels,
} from "../../render/levels.ts";
import { formatPercent, formatSize } from "../../render/units.ts";
import { shellOperands } from "../../util/shell.ts";
import { mountLabel } from "./own-mounts.ts";

/** The part of the storage section's options that the checks follow too. */
export interface SpaceOptions {
  usage_colouring: AutoLevels;
  exclude_prefixes: string[];
}

const USUAL = yellowThenRed(0.8, 0.9);
/** Where what is left is plenty, or too little, whatever its share. */
const ROOMY = yellowThenRed(0.9, 0.98);
const CRAMPED = yellowThenRed(0, 0.9);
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

function levelsOf({ can_fill }: Filesystem, table: AutoLevels, automatic: Level[]): Levels {
  return can_fill ? settledLevels(table, automatic) : { default_colour: "default", levels: [] };
}

export function inodeLevels(filesystem: Filesystem, table: AutoLevels): Levels {
  return levelsOf(filesystem, table, USUAL);
}

export function byteLevels(filesystem: Filesystem, table: AutoLevels): Levels {
  if (lacksRoomForKernel(filesystem)) return levelsOf(filesystem, table, CRAMPED);
  return levelsOf(filesystem, table, hasRoomToSpare(filesystem) ? ROOMY : USUAL);
}

export function isTooFull(filesystem: Filesystem, table: AutoLevels): boolean {
  return (
    levelSeverity(byteLevels(filesystem, table), filesystem.used_ratio) !== "ok" ||
    levelSeverity(inodeLevels(filesystem, table), filesystem.inodes_used_ratio) !== "ok"
  );
}

export function largestDirectories(mount: string, flag: "" | "--inodes " = ""): string {
  return `du -xh ${flag}-d 2 ${shellOperands(mount)} | sort -h | tail`;
}

export function spaceFindings(
  filesystem: Filesystem,
  table: AutoLevels,
  { display }: ViewContext,
): Finding[] {
  const { mount, device, fs_type, used_ratio, inodes_used_ratio, available_bytes } = filesystem;
  const percent = (ratio: number) => formatPercent(ratio, display, { roundUp: true }).trim();
  const size = (bytes: number | null) => formatSize(bytes ?? 0, display);
  return [
    ...levelFinding(`disk:${mount}`, byteLevels(filesystem, table), used_ratio, (ratio) => ({
      message: `${mountLabel(filesystem)} is ${percent(ratio)} full, ${size(available_bytes)} left`,
      detail: lacksRoomForKernel(filesystem)
        ? `another kernel needs ${size(filesystem.next_kernel_bytes)}`
        : null,
      next:
        fs_type === "zfs" && device
          ? `zfs list -r -o space ${shellOperands(device)}`
          : largestDirectories(mount),
      sameAs: `disk:${mount}`,
    })),
    ...levelFinding(`inodes:${mount}`, inodeLevels(filesystem, table), inodes_used_ratio, (ratio) => ({
      message: `${mountLabel(filesystem)} has used ${percent(ratio)} of its inodes`,
      detail: "each file takes one, however small",
      next: largestDirectories(mount, "--inodes "),
      sameAs: `inodes:${mount}`,
    })),
  ];
}
