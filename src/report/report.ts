import type { LayoutEntry } from "../config/config.ts";
import type { Finding } from "../sections/section.ts";

export interface Alert extends Finding {
  section: string;
}

export type Outcome =
  { status: "ok"; data: unknown } | { status: "unavailable" | "timeout"; reason: string; data: null };

export type SectionResult = LayoutEntry & Outcome & { milliseconds: number };

/** Everything that was found out, as plain data. Both the banner and the JSON are made from it. */
export interface Report {
  /** Milliseconds since the epoch. */
  generatedAt: number;
  severity: Finding["severity"] | "ok";
  alerts: Alert[];
  results: SectionResult[];
}

export function reportJson({ generatedAt, severity, alerts, results }: Report, withTimes = false): object {
  return {
    version: 1,
    generated_at: new Date(generatedAt).toISOString().replace(/\.\d+Z$/, "Z"),
    severity,
    alerts: alerts.map(({ section, severity, message }) => ({ section, severity, message })),
    sections: results.map((result) => ({
      name: result.section,
      status: result.status,
      ...(result.status === "ok" ? {} : { reason: result.reason }),
      ...(withTimes ? { milliseconds: Math.round(result.milliseconds * 10) / 10 } : {}),
      data: result.data,
    })),
  };
}
