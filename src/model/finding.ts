import { type Levels, levelSeverity, type Severity, severityRank } from "../render/levels.ts";

export interface Finding {
  severity: Exclude<Severity, "ok">;
  /** A plain sentence. */
  message: string;
  /** Findings with the same subject are one alert, however each is worded. */
  subject?: string;
}

export interface Alert extends Finding {
  section: string;
}

/** Something that could not be checked. */
export interface Gap {
  section: string;
  reason: string;
  /** The banner says so already, in the section's own place. */
  isShown: boolean;
}

export interface Verdict {
  severity: Severity;
  alerts: Alert[];
  gaps: Gap[];
}

/** A finding, or none if all is well. */
export function finding(severity: Severity, message: () => string): Finding[] {
  return severity === "ok" ? [] : [{ severity, message: message() }];
}

/** A finding, if the level that `value` reaches in `table` is an alarming one. */
export function levelFinding(
  table: Levels,
  value: number | null,
  message: (value: number) => string,
): Finding[] {
  return value === null ? [] : finding(levelSeverity(table, value), () => message(value));
}

export function worstFirst(a: { severity: Severity }, b: { severity: Severity }): number {
  return severityRank(b.severity) - severityRank(a.severity);
}

export function alertsJson({ alerts }: Verdict): object[] {
  return alerts.map(({ section, severity, message }) => ({ section, severity, message }));
}
