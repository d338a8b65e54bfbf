import { type Finding, levelFinding } from "../../model/finding.ts";
import { type Arrays, type DiskArray, gradeOf } from "../../probes/storage/disk-array.ts";
import { PARITY_DISKS } from "../../probes/storage/mdstat.ts";
import { shellOperands, shellWord } from "../../util/shell.ts";
import type { RaidOptions } from "./options.ts";

const PREDICATES = {
  healthy: "is healthy",
  errors: "has a disk with errors",
  spare: "has a spare in use",
  mismatched: "has parity that does not match its data",
  degraded: "is degraded",
  damaged: "has lost data",
  inactive: "is inactive",
  failed: "has failed",
};

export function condition({ state, disks, working_disks, activity, progress }: DiskArray): string {
  const count = disks === working_disks ? "" : ` (${working_disks} of ${disks} disks)`;
  const work = [activity, progress !== null && `${Math.floor(progress * 100 + 1e-9)}% done`]
    .filter(Boolean)
    .join(", ");
  if (state === "healthy" && activity !== null && activity !== "checking") return `is ${work}`;
  return `${PREDICATES[state]}${count}${activity === null ? "" : `, ${work}`}`;
}

function hasLostRedundancy({ state, level, disks, working_disks }: DiskArray): boolean {
  if (state !== "degraded" || disks === null || working_disks === null) return false;
  return level === "raid1" ? working_disks === 1 : disks - working_disks === PARITY_DISKS[level ?? ""];
}

export function alerts({ arrays }: Arrays, options: RaidOptions): Finding[] {
  return arrays.flatMap((array) =>
    levelFinding(`array:${array.name}`, options, gradeOf(array), () => ({
      message: `${array.level === "zfs" ? "pool" : "array"} ${array.name} ${condition(array)}`,
      detail: hasLostRedundancy(array) ? `${array.level}, with no redundancy left` : null,
      next:
        array.level === "zfs"
          ? `zpool status -v ${shellOperands(array.name)}`
          : `mdadm --detail ${shellWord(`/dev/${array.name}`)}`,
    })),
  );
}

export function unknowns({ errors }: Arrays): string[] {
  return errors;
}
