import { elapsedMs, sleep } from "./deadline.ts";
import type { DataKind } from "./frames.ts";
import type { Host } from "./host.ts";

const SAMPLE_GAP_MS = 200;
const SHORTEST_GAP_MS = 20;

export interface Change<Sample> {
  before: Sample;
  after: Sample;
  seconds: number;
}

/** Two samples of counters. The first is the last frame's under `--watch`; otherwise there is a short wait. */
export function sampleTwice<Sample>(
  host: Host,
  kind: DataKind,
  key: string,
  read: () => Sample | Promise<Sample>,
  gapMs = SAMPLE_GAP_MS,
): Promise<Change<Sample>> {
  const take = async () => ({ at: elapsedMs(), sample: await read() });
  const measure = async () => {
    let after = await take();
    let before = host.frames.exchangeSample(key, after);
    if (!before) {
      before = after;
      const gap = Math.min(gapMs, host.deadline.remainingMs() / 2);
      if (gap < SHORTEST_GAP_MS) throw new Error("there was no time for a second sample");
      await sleep(gap);
      after = await take();
      host.frames.exchangeSample(key, after);
    }
    return { before: before.sample, after: after.sample, seconds: (after.at - before.at) / 1000 };
  };
  return host.once(key, () => host.frames.recent(kind, key, measure));
}
