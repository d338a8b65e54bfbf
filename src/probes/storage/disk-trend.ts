export type Sample = [seconds: number, bytesAvailable: number];

export const HOUR = 3600;
export const DAY = 24 * HOUR;
export const LONGEST_WINDOW = 32 * DAY;

const WINDOWS = [2, 3, 4, 6, 8, 12, 16, 24, 32].map((days) => days * DAY);
const PARTS = 5;
const LEAST_SAMPLES = 6;
const LEAST_SPAN = 1.5 * DAY;
/** The fastest part of a steady trend may be this many times as fast as the slowest. */
const MOST_UNEVENNESS = 3;
/** A forecast reaches at most this many times as far ahead as its samples reach back. */
const MOST_EXTRAPOLATION = 3;

function bytesPerSecond([start, before]: Sample, [end, after]: Sample): number {
  return (before - after) / (end - start);
}

/**
 * How fast free space shrinks, or null unless that is steady. The window is cut into equal parts, and each counts
 * by its emptiest sample, which is what is left once logs are rotated. One large copy is a single step.
 */
function steadyRate(samples: Sample[], latest: Sample): number | null {
  const start = samples[0]?.[0] ?? 0;
  const partLength = (latest[0] - start) / PARTS;
  const marks: Sample[] = [];
  for (const sample of samples) {
    const part = Math.min(PARTS - 1, Math.floor((sample[0] - start) / partLength));
    if (sample[1] > (marks[part]?.[1] ?? -1)) marks[part] = sample;
  }
  const known = marks.filter(Boolean);
  const [first, last] = [known[0], known.at(-1)];
  if (known.length < PARTS || !first || !last) return null;
  const rates = known.slice(1).map((mark, index) => bytesPerSecond(known[index] ?? mark, mark));
  const slowest = Math.min(...rates);
  if (slowest <= 0 || Math.max(...rates) > slowest * MOST_UNEVENNESS) return null;
  const hasStopped =
    latest[0] - last[0] >= partLength / 2 && bytesPerSecond(last, latest) < slowest / MOST_UNEVENNESS;
  return hasStopped ? null : bytesPerSecond(first, last);
}

/** Whether the disk was about this full before the trend began, as under weekly rotation. */
function hasRecoveredFromWorse(
  samples: Sample[],
  [start, atStart]: Sample,
  [now, available]: Sample,
): boolean {
  const margin = Math.max(0, atStart - available) / 4;
  return samples.some(
    ([time, before]) => time <= start + (now - start) / PARTS && before <= available + margin,
  );
}

/** From samples that end with the present, oldest first; null without a steady trend. */
export function secondsUntilFull(all: Sample[]): number | null {
  const latest = all.at(-1);
  if (!latest || latest[1] === 0) return null;
  const samples = all.filter(([time]) => latest[0] - time <= LONGEST_WINDOW);
  for (const length of WINDOWS) {
    const window = samples.filter(([time]) => latest[0] - time <= length);
    const [first = latest] = window;
    const span = latest[0] - first[0];
    if (window.length < LEAST_SAMPLES || span < LEAST_SPAN) continue;
    const rate = steadyRate(window, latest);
    if (rate === null || hasRecoveredFromWorse(samples, first, latest)) continue;
    if (latest[1] / rate <= span * MOST_EXTRAPOLATION) return latest[1] / rate;
  }
  return null;
}
