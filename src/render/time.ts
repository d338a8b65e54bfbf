import type { Display, Spacing } from "./display.ts";
import { wallClock } from "./local-time.ts";
import { MONTH_NAMES, strftime, WEEKDAY_NAMES } from "./strftime.ts";
import { withUnit } from "./units.ts";

export const DAY_MS = 86_400_000;
const WEEKDAYS = WEEKDAY_NAMES.map((name) => name.slice(0, 3));
export const MONTHS = MONTH_NAMES.map((name) => name.slice(0, 3));

type Part = [count: number, unit: string];

/** Whole days, hours and minutes, without the ones that are zero; seconds under a minute. */
function partsOf(seconds: number): Part[] {
  if (seconds < 60) return [[Math.max(0, Math.floor(seconds)), "second"]];
  const parts: Part[] = [
    [Math.floor(seconds / 86400), "day"],
    [Math.floor(seconds / 3600) % 24, "hour"],
    [Math.floor(seconds / 60) % 60, "minute"],
  ];
  return parts.filter(([count]) => count > 0);
}

function inWords([count, unit]: Part, spacing: Spacing): string {
  return withUnit(String(count), count === 1 ? unit : `${unit}s`, spacing, true);
}

function abbreviated([count, unit]: Part, spacing: Spacing): string {
  return withUnit(String(count), unit.charAt(0), spacing, false);
}

/** `12 days, 4 hours, 15 minutes`. */
export function formatDuration(seconds: number, display: Display): string {
  const { abbreviation, spaceBeforeUnit } = display.duration;
  const parts = partsOf(seconds).map((part) => (abbreviation ? abbreviated : inWords)(part, spaceBeforeUnit));
  return parts.join(abbreviation ? " " : ", ");
}

/** `1h 9m`: at most two units. */
export function formatShortDuration(seconds: number): string {
  const largest = partsOf(seconds).slice(0, 2);
  return largest.map((part) => abbreviated(part, "default")).join(" ");
}

/** `3 hours`: the largest unit alone. */
export function formatRoughDuration(seconds: number): string {
  return inWords(partsOf(seconds)[0] ?? [0, "second"], "default");
}

/** `3 hours ago`. Times are milliseconds since the epoch. */
export function formatAge(then: number, now: number): string {
  return `${formatRoughDuration((now - then) / 1000)} ago`;
}

const twoDigits = (part: number) => String(part).padStart(2, "0");

/** ISO 8601, in UTC and to the second. V8's own `toISOString` loads the time zone first. */
export function isoTime(time: number): string {
  const date = new Date(time);
  const day = [date.getUTCMonth() + 1, date.getUTCDate()].map(twoDigits).join("-");
  const clock = [date.getUTCHours(), date.getUTCMinutes(), date.getUTCSeconds()].map(twoDigits).join(":");
  return `${String(date.getUTCFullYear()).padStart(4, "0")}-${day}T${clock}Z`;
}

function dayAndMonth(local: Date): string {
  return `${String(local.getUTCDate()).padStart(2)} ${MONTHS[local.getUTCMonth()]}`;
}

/** `17:21`, in local time. */
export function formatClock(date: Date): string {
  const local = wallClock(date.getTime());
  return [local.getUTCHours(), local.getUTCMinutes()].map(twoDigits).join(":");
}

/** `15 Jul 2026`, in local time. */
export function formatDate(date: Date): string {
  const local = wallClock(date.getTime());
  return `${dayAndMonth(local)} ${local.getUTCFullYear()}`;
}

/** Null unless the config has a time format. */
export function inTimeFormat(date: Date, display?: Display): string | null {
  return display?.timeFormat ? strftime(display.timeFormat, date.getTime()) : null;
}

/** In the time format, or else `Thu 15 Jul 17:21`. The year replaces the weekday when `date` is months from `now`. */
export function formatDateTime(date: Date, now: number, display?: Display): string {
  const formatted = inTimeFormat(date, display);
  if (formatted !== null) return formatted;
  const local = wallClock(date.getTime());
  const isDistant = Math.abs(now - date.getTime()) > 180 * DAY_MS;
  return `${isDistant ? formatDate(date) : `${WEEKDAYS[local.getUTCDay()]} ${dayAndMonth(local)}`} ${formatClock(date)}`;
}
