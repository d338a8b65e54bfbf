// How a certificate's dates are judged and worded, wherever it was found.

import { type Levels, levelSeverity } from "../render/levels.ts";
import { DAY_MS, formatRoughDuration, isoTime } from "../render/time.ts";
import { shellWord } from "../util/shell.ts";

export const USUAL_WARNING_DAYS = 21;

export interface Validity {
  not_before: string | null;
  not_after: string | null;
}

export function validityOf({ notBefore, notAfter }: { notBefore: number; notAfter: number }): Validity {
  return { not_before: isoTime(notBefore), not_after: isoTime(notAfter) };
}

/** The days left below which the table first raises an alert. */
function warningDays(table: Levels): number {
  const thresholds = table.levels.filter(({ min }) => levelSeverity(table, min - 1e-9) !== "ok");
  return thresholds.at(-1)?.min ?? 0;
}

/**
 * Clients renew when a third of the lifetime is left, so the usual table shrinks to warn at a quarter.
 * A table with days of its own holds, unless it would warn of a certificate from the day of its issue.
 */
function shrinkage(table: Levels, lifetimeDays: number): number {
  const days = warningDays(table);
  const shrinks = days === USUAL_WARNING_DAYS || days >= lifetimeDays;
  return shrinks ? Math.max(1, days / (lifetimeDays / 4)) : 1;
}

/** The days to compare with the table. */
export function comparedDays({ not_before, not_after }: Validity, table: Levels, now: number): number | null {
  if (not_before === null || not_after === null) return null;
  const [start, end] = [Date.parse(not_before), Date.parse(not_after)];
  if (now < start || now >= end) return -1;
  return ((end - now) / DAY_MS) * shrinkage(table, (end - start) / DAY_MS);
}

export function validityText({ not_before, not_after }: Validity, now: number): string {
  const [start, end] = [Date.parse(not_before ?? ""), Date.parse(not_after ?? "")];
  if (now < start) return "is not valid yet";
  const distance = formatRoughDuration(Math.abs(end - now) / 1000);
  return now < end ? `expires in ${distance}` : `expired ${distance} ago`;
}

export function expiredAt({ not_after }: Validity, now: number): number | null {
  const end = Date.parse(not_after ?? "");
  return end <= now ? end : null;
}

export function nextStep(path: string): string {
  return path.includes("/letsencrypt/live/")
    ? "certbot renew --dry-run"
    : `openssl x509 -noout -issuer -dates -in ${shellWord(path)}`;
}
