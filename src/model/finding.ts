import { type Levels, levelSeverity, type Severity, severityRank } from "../render/levels.ts";
import { isoTime } from "../render/time.ts";
import type { Figure } from "./figure.ts";
import { type AlertId, KINDS, kindOf } from "./kinds.ts";

export interface Wording {
  /** A plain sentence. */
  message: string;
  /** A few words more, which any local user may read: never a line from a log. */
  detail?: string | null;
  /** The command to run next. Names in it go through `shellWord` or `shellOperands`. */
  next?: string | null;
  /** When it began, or last happened if it repeats, in milliseconds since the epoch. */
  since?: number | null;
  /** What a command printed besides. Only `why` shows it. */
  output?: string[];
}

export interface Finding extends Wording {
  id: AlertId;
  severity: Exclude<Severity, "ok">;
  /** Many findings of one family share a row of the banner. Everywhere else each stands alone. */
  family?: string;
  /**
   * The id of a finding that tells of the same trouble, which may be its own id where several sources raise that.
   * Of all that name an id here or have it, only the most urgent becomes an alert.
   */
  sameAs?: AlertId;
}

type Particulars = Omit<Finding, "id" | "severity">;

export interface Alert extends Finding {
  section: string;
  /** The check or the section that found it. */
  source?: string;
  /** Root's sample found it, where this user cannot look. */
  isFromRootSample?: boolean;
  /** The id that it shares with another alert, before a number made its own unique. */
  sharedId?: AlertId;
}

export interface SnoozedAlert extends Alert {
  /** When its snooze ends, in milliseconds since the epoch. */
  until: number;
}

/** Something that could not be checked. */
export interface Gap {
  section: string;
  reason: string;
  /** The banner says so already, in the section's own place. */
  isShown: boolean;
  /** This user may not look. */
  isRefused?: boolean;
}

export interface Verdict {
  severity: Severity;
  alerts: Alert[];
  /** These count towards nothing else in the verdict. */
  snoozed: SnoozedAlert[];
  gaps: Gap[];
  /** The checks that apply here, but that this user may not make. */
  needsRoot: string[];
  /** The sources that were judged in full, or that have nothing to judge here. */
  checked?: string[];
  /** What was measured on the way. */
  figures?: Figure[];
}

/** A finding, or none if all is well. */
export function finding(id: AlertId, severity: Severity, word: () => string | Particulars): Finding[] {
  if (severity === "ok") return [];
  const wording = word();
  return [{ id, severity, ...(typeof wording === "string" ? { message: wording } : wording) }];
}

/** A finding, if the level that `value` reaches in `table` is an alarming one. */
export function levelFinding(
  id: AlertId,
  table: Levels,
  value: number | null,
  word: (value: number) => string | Particulars,
): Finding[] {
  return value === null ? [] : finding(id, levelSeverity(table, value), () => word(value));
}

export function worstFirst(a: { severity: Severity }, b: { severity: Severity }): number {
  return severityRank(b.severity) - severityRank(a.severity);
}

export function mostUrgentFirst(a: Finding, b: Finding): number {
  return worstFirst(a, b) || KINDS.indexOf(kindOf(a.id)) - KINDS.indexOf(kindOf(b.id));
}

export function alertJson({ section, severity, message, id, detail, next, since }: Alert): object {
  const began = typeof since === "number" ? isoTime(since) : null;
  return { section, severity, message, id, detail: detail ?? null, next: next ?? null, since: began };
}

export function alertsJson({ alerts }: Verdict): object[] {
  return alerts.map(alertJson);
}
