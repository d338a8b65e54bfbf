/** The kinds of data that `--watch` can refresh at different intervals. */
export type DataKind = "cpu" | "memory" | "temps" | "disks" | "network" | "system" | "other";

/** What one frame of `--watch` keeps for the next. A single run has no earlier frame, and keeps nothing. */
export class Frames {
  private readonly kept = new Map<string, { until: number; value: unknown }>();
  private readonly samples = new Map<string, unknown>();
  private frameTime = 0;

  /** Intervals are in milliseconds. */
  constructor(private readonly intervals: Record<DataKind, number> | null = null) {}

  startFrame(time: number): void {
    this.frameTime = time;
    for (const [key, { until }] of this.kept) if (until <= time) this.kept.delete(key);
  }

  /** The value from an earlier frame while it is within its kind's interval, or else a new one. */
  recent<Value>(kind: DataKind, key: string, compute: () => Value): Value {
    if (!this.intervals) return compute();
    // The margin keeps a frame that is slightly early from skipping its refresh.
    const entry = this.kept.get(key) ?? {
      until: this.frameTime + this.intervals[kind] * 0.95,
      value: compute(),
    };
    this.kept.set(key, entry);
    return entry.value as Value;
  }

  /** Stores a sample of counters, and returns the one before it. */
  exchangeSample<Sample>(key: string, sample: Sample): Sample | undefined {
    const previous = this.samples.get(key);
    this.samples.set(key, sample);
    return previous as Sample | undefined;
  }
}
