// The forecast's history has free bytes, which also fall when a volume shrinks or a neighbour in its pool grows.
// Growth is a matter of used bytes, so they are noted here, and only when they move.

import { firstOfEach, isRecord } from "../../util/lists.ts";
import type { Filesystem } from "../storage/filesystems/filesystem.ts";
import type { Span } from "./sampled-event.ts";

const REPORTED_RATIO = 0.05;
const STEP_RATIO = 0.0025;
const MOST_MOUNTS = 32;
const MOST_STEPS = 64;

/** The used bytes came to this figure between the two times. */
type Step = [after: number, time: number, used: number];

export interface DiskUse {
  mount: string;
  /** Null while it is not mounted, or does not answer. */
  size: number | null;
  used: number;
  steps: Step[];
}

export function validDisks(value: unknown): DiskUse[] {
  const isStep = (step: unknown) => Array.isArray(step) && step.length === 3 && step.every(Number.isFinite);
  const isValid = (disk: unknown) =>
    isRecord(disk) &&
    typeof disk.mount === "string" &&
    [disk.size ?? 0, disk.used].every(Number.isFinite) &&
    Array.isArray(disk.steps) &&
    disk.steps.every(isStep);
  return Array.isArray(value) ? value.filter(isValid) : [];
}

/** Joins the two steps that lie closest for their age, so that the recent past keeps its detail. */
function downsample(steps: Step[], now: number): Step[] {
  if (steps.length <= MOST_STEPS) return steps;
  const joined = steps.slice(1).map(([, time, used], index): Step => [steps[index]?.[0] ?? time, time, used]);
  const relativeWidths = joined.map(([after, time]) => Math.abs(time - after) / (Math.abs(now - time) + 1));
  const index = relativeWidths.indexOf(Math.min(...relativeWidths));
  return steps.toSpliced(index, 2, ...joined.slice(index, index + 1));
}

export function withCurrentUse(old: DiskUse[], filesystems: Filesystem[], { after, time }: Span): DiskUse[] {
  const present = filesystems.flatMap(({ mount, total_bytes: size, used_bytes: used, can_fill }) => {
    if (!size || used === null || !can_fill) return [];
    const earlier = old.find((disk) => disk.mount === mount);
    const last = earlier?.steps.at(-1);
    if (!earlier || !last) return { mount, size, used, steps: [[time, time, used] satisfies Step] };
    const step: Step = [earlier.size === null ? last[1] : after, time, used];
    const hasMoved = Math.abs(used - last[2]) >= size * STEP_RATIO;
    return {
      mount,
      size,
      used,
      steps: hasMoved ? downsample([...earlier.steps, step], time) : earlier.steps,
    };
  });
  const absent = old.map((disk) => ({ ...disk, size: null }));
  return firstOfEach<DiskUse>([...present, ...absent], ({ mount }) => mount).slice(0, MOST_MOUNTS);
}

export interface Growth extends Span {
  bytes: number;
}

/** Null below 5% of the size. `after` is before `since` where that much may have come before it. */
export function growthSince({ size, used, steps }: DiskUse, since: number): Growth | null {
  const start = Math.max(
    0,
    steps.findLastIndex(([, time]) => time <= since),
  );
  const [base, next] = steps.slice(start);
  if (!size || !base || !next) return null;
  const isWorthReporting = (from: number, to: number) => to - from >= size * REPORTED_RATIO;
  if (!isWorthReporting(base[2], used)) return null;
  // A step that spans `since` is left out if the growth is large enough without it.
  const from = next[0] < since && isWorthReporting(next[2], used) ? next : base;
  const reached =
    steps.slice(steps.indexOf(from)).find((step) => isWorthReporting(from[2], step[2])) ??
    steps.at(-1) ??
    next;
  return { bytes: used - from[2], after: from === next ? next[1] : next[0], time: reached[1] };
}
