import { severityRank } from "../render/levels.ts";
import type { Alert, Verdict } from "./finding.ts";

/** Times are milliseconds since the epoch. */
export interface Snooze {
  id: string;
  /** The alert's severity and message when it was snoozed. */
  severity: Alert["severity"];
  message: string;
  from: number;
  until: number;
}

/** How far the clock may be stepped back before a snooze counts as made by a wrong one. */
const CLOCK_SLACK_MS = 10 * 60_000;

/** One that was made while the clock ran years ahead must not hide its alert for years. */
export function isRunning({ from, until }: Snooze, now: number): boolean {
  return from - CLOCK_SLACK_MS <= now && now < until;
}

export function isOutgrownBy(snooze: Snooze, { id, severity }: Alert): boolean {
  return id === snooze.id && severityRank(severity) > severityRank(snooze.severity);
}

/** Moves what the running `snoozes` cover out of the verdict's alerts. */
export function withSnoozes(verdict: Verdict, snoozes: Snooze[]): Verdict {
  const endsOf = (alert: Alert) =>
    snoozes
      .filter((snooze) => snooze.id === alert.id && !isOutgrownBy(snooze, alert))
      .map(({ until }) => until);
  const alerts = verdict.alerts.filter((alert) => endsOf(alert).length === 0);
  const snoozed = verdict.alerts
    .filter((alert) => endsOf(alert).length > 0)
    .map((alert) => ({ ...alert, until: Math.max(...endsOf(alert)) }));
  return { ...verdict, severity: alerts[0]?.severity ?? "ok", alerts, snoozed };
}
