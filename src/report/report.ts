import type { LayoutEntry } from "../config/config.ts";
import { LINE } from "../config/layout.ts";
import type { Verdict } from "../model/finding.ts";
import type { Age } from "../model/source.ts";
import type { Block } from "../render/blocks.ts";
import { isoTime } from "../render/time.ts";
import { sectionNamed } from "../sections/index.ts";
import { alertsJson } from "../sections/section.ts";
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
      data: null;
    };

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

function dataJson({ section, status, data }: SectionResult): unknown {
  return status === "ok" ? (sectionNamed(section).toJson?.(data) ?? data) : null;
}

function statusJson(result: SectionResult): object {
  const { status } = result;
  if (status !== "ok") return { status, reason: result.reason };
  const { age } = result;
  return age ? { status, collected_at: isoTime(age.collectedAt), stale: age.isOld } : { status };
}

export function reportJson(report: Report, withTimes = false): object {
  const { generatedAt, severity, gaps, results } = report;
  const lines = results.filter(({ section }) => section === LINE);
  return {
    version: 1,
    generated_at: isoTime(generatedAt),
    severity,
    alerts: alertsJson(report),
    unchecked: gaps.map(({ section, reason }) => ({ section, reason })),
    ...(lines.length > 0 ? { lines: lines.flatMap((line) => dataJson(line) ?? []) } : {}),
    sections: results
      .filter(({ section }) => section !== LINE)
      .map((result) => ({
        name: result.section,
        ...statusJson(result),
        ...(withTimes ? { milliseconds: Math.round(result.milliseconds * 10) / 10 } : {}),
        data: dataJson(result),
      })),
  };
}
