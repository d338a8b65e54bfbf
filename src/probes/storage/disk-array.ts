export interface DiskArray {
  name: string;
  /** `raid1`, `raid5` and so on, or `zfs`. */
  level: string | null;
  state: "healthy" | "errors" | "spare" | "mismatched" | "degraded" | "damaged" | "inactive" | "failed";
  disks: number | null;
  working_disks: number | null;
  /** `checking` is a routine scrub, and `resyncing` a first sync or one after a crash. Neither is a fault. */
  activity: "rebuilding" | "resyncing" | "reshaping" | "checking" | null;
  /** Of the activity, from 0 to 1. */
  progress: number | null;
}

export interface Arrays {
  arrays: DiskArray[];
  /** Why the ZFS pools are missing, while mdraid answered. */
  errors: string[];
}

const GRADES = {
  healthy: 0,
  errors: 1,
  spare: 1,
  mismatched: 1,
  degraded: 2,
  damaged: 2,
  inactive: 3,
  failed: 3,
};

export function gradeOf({ state, activity }: DiskArray): number {
  return Math.max(GRADES[state], activity === "rebuilding" || activity === "reshaping" ? 1 : 0);
}
