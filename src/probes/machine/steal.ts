import type { SystemFiles } from "../../host/files.ts";

/** Hundredths of a second since the boot, for the average CPU. */
export interface CpuTicks {
  total: number;
  /** The time in which it had work, and the hypervisor ran something else. */
  stolen: number;
}

/** Steal is the eighth column. The two after it are counted in the first two already. */
const COLUMNS = 8;

export function readCpuTicks(files: SystemFiles): CpuTicks | null {
  const stat = files.read("/proc/stat") ?? "";
  const ticks = /^cpu +([\d ]+)$/m.exec(stat)?.[1]?.split(" ", COLUMNS).map(Number) ?? [];
  const stolen = ticks[COLUMNS - 1];
  if (stolen === undefined) return null;
  const cpus = stat.match(/^cpu\d/gm)?.length ?? 1;
  return { total: ticks.reduce((sum, each) => sum + each) / cpus, stolen: stolen / cpus };
}

/** Null if no time has passed, or if a counter ran backwards, as it can when a guest is migrated. */
export function stolenShare(before: CpuTicks, after: CpuTicks): number | null {
  const share = (after.stolen - before.stolen) / (after.total - before.total);
  return after.total > before.total && share >= 0 && share <= 1 ? share : null;
}
