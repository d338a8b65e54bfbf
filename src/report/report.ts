import type { LayoutEntry } from "../config/config.ts";
import { LINE } from "../config/layout.ts";
import type { Block } from "../render/blocks.ts";
import { sectionNamed } from "../sections/index.ts";
import type { Finding } from "../sections/section.ts";

export interface Alert extends Finding {
  section: string;
}

export type Outcome =
  | {
      status: "ok";
      data: unknown /** What the section's templates made of the data, if it has any. */;
      formatted?: Block[];
    }
  | { status: "unavailable" | "timeout"; reason: string; data: null };

export type SectionResult = LayoutEntry & Outcome & { milliseconds: number };

/** Everything that was found out, as plain data. Both the banner and the JSON are made from it. */
export interface Report {
  /** Milliseconds since the epoch. */
  generatedAt: number;
  severity: Finding["severity"] | "ok";
  alerts: Alert[];
  results: SectionResult[];
}

function dataJson({ section, status, data }: SectionResult): unknown {
  return status === "ok" ? (sectionNamed(section).toJson?.(data) ?? data) : null;
}

export function reportJson({ generatedAt, severity, alerts, results }: Report, withTimes = false): object {
  const lines = results.filter(({ section }) => section === LINE);
  return {
    version: 1,
    generated_at: new Date(generatedAt).toISOString().replace(/\.\d+Z$/, "Z"),
    severity,
    alerts: alerts.map(({ section, severity, message }) => ({ section, severity, message })),
    ...(lines.length > 0 ? { lines: lines.flatMap((line) => dataJson(line) ?? []) } : {}),
    sections: results
      .filter(({ section }) => section !== LINE)
      .map((result) => ({
        name: result.section,
        status: result.status,
        ...(result.status === "ok" ? {} : { reason: result.reason }),
        ...(withTimes ? { milliseconds: Math.round(result.milliseconds * 10) / 10 } : {}),
        data: dataJson(result),
      })),
  };
}
