import type { Config } from "../../config/config.ts";
import { NEXT_PASS_MS, PASS_INTERVAL_MS } from "../../host/passes.ts";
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
    return this.isYounger(result, this.lifetime) || this.awaitsNextPass(result);
  }

  /** `startedAt` is when this run began. */
  isDue({ result, failure }: CacheEntry, patience: Config["patience"], startedAt: number): boolean {
    if (patience === "sample") {
      const isOfThisPass = [result, failure].some((attempt) => attempt && attempt.at >= startedAt);
      return !isOfThisPass && !this.isYounger(result, this.lifetime - NEXT_PASS_MS);
    }
    // A login leaves the next try to the timer. Whoever types the command may have just mended the cause.
    if (patience === "none" && this.awaitsNextPass(failure)) return false;
    return !this.isFresh(result) && !this.isYounger(failure, Math.min(this.lifetime, LONGEST_RETRY_MS));
  }

  /** A lifetime of one interval would otherwise end just before each renewal. */
  private awaitsNextPass(attempt: Attempt | null): boolean {
    return (
      Boolean(attempt?.isSampled) &&
      this.lifetime >= PASS_INTERVAL_MS &&
      this.isYounger(attempt, NEXT_PASS_MS)
    );
  }

  private isYounger(attempt: Attempt | null, milliseconds: number): boolean {
    return attempt?.triggers.refreshOnChange === this.trigger && this.now() - attempt.at < milliseconds;
  }
}
