import type { Config } from "../../config/config.ts";
import { NEXT_SAMPLE_MS, SAMPLE_INTERVAL_MS } from "../../host/sample-times.ts";
import type { Attempt, CacheEntry } from "./entry.ts";

export const LONGEST_RETRY_MS = 60_000;

/** Says whether one source's cache entry will do. */
export class Freshness {
  constructor(
    private readonly lifetime: number,
    private readonly trigger: string,
    private readonly now: () => number,
  ) {}

  isFresh(result: Attempt | null): boolean {
    return this.isYounger(result, this.lifetime) || this.awaitsNextSample(result);
  }

  /** `startedAt` is when this run began. */
  isDue({ result, failure }: CacheEntry, waitsFor: Config["waitsFor"], startedAt: number): boolean {
    if (waitsFor === "sample") {
      const isOfThisSample = [result, failure].some((attempt) => attempt && attempt.at >= startedAt);
      return !isOfThisSample && !this.isYounger(result, this.lifetime - NEXT_SAMPLE_MS);
    }
    // A login leaves the next try to the timer. Whoever types the command may have just mended the cause.
    if (waitsFor === "none" && this.awaitsNextSample(failure)) return false;
    return !this.isFresh(result) && !this.isYounger(failure, Math.min(this.lifetime, LONGEST_RETRY_MS));
  }

  /** A lifetime of one interval would otherwise end just before each renewal. */
  private awaitsNextSample(attempt: Attempt | null): boolean {
    return (
      Boolean(attempt?.isSampled) &&
      this.lifetime >= SAMPLE_INTERVAL_MS &&
      this.isYounger(attempt, NEXT_SAMPLE_MS)
    );
  }

  private isYounger(attempt: Attempt | null, milliseconds: number): boolean {
    return attempt?.triggers.refreshOnChange === this.trigger && this.now() - attempt.at < milliseconds;
  }
}
