import type { LayoutEntry } from "../config/config.ts";
import { Absent, describeError, Pending, type Refusal, refusalOf, TimedOut } from "../host/errors.ts";
import type { Verdict } from "../model/finding.ts";
import type { Age } from "../model/source.ts";
import type { Block } from "../render/blocks.ts";
import { sectionNamed } from "../sections/index.ts";
import { sharedOptionsOf } from "../sections/section-options.ts";

export type Outcome =
  | {
      status: "ok";
      data: unknown;
      /** Set if the data comes from the cache. */
      age?: Age;
      /** What the section's templates made of the data, if it has any. */
      formatted?: Block[];
    }
  | {
      status: "unavailable" | "timeout";
      reason: string;
      /** Neither is a fault: the host has no such thing, or the first result is still to come. */
      cause: "absent" | "pending" | null;
      /** Set if this user may not look. */
      refusal?: Refusal;
      data: null;
    };

export function failedOutcome(error: unknown): Outcome {
  const cause = error instanceof Absent ? "absent" : error instanceof Pending ? "pending" : null;
  const isLate = error instanceof TimedOut || error instanceof Pending;
  const status = isLate ? "timeout" : "unavailable";
  return { status, reason: describeError(error), cause, refusal: refusalOf(error), data: null };
}

export type SectionResult = LayoutEntry & Outcome & { isShown: boolean; milliseconds: number };

/** Everything that was found out, as plain data. Both the banner and the JSON are made from it. */
export interface Report extends Verdict {
  /** Milliseconds since the epoch. */
  generatedAt: number;
  results: SectionResult[];
}

/** An optional section that does not apply to this host leaves no trace. */
export function isLeftOut(result: SectionResult): boolean {
  return result.status !== "ok" && result.cause === "absent" && sharedOptionsOf(result.options).optional;
}

export function showsVerdict({ section }: LayoutEntry): boolean {
  return sectionNamed(section).loadCollect === null;
}
