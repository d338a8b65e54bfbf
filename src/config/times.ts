import { fromWallClock, wallClock } from "../render/local-time.ts";

export const SINCE_FORMS = 'a time such as "7d", "yesterday", "2 hours ago" or "2026-01-31 08:00"';

const SECONDS_PER_UNIT: [RegExp, number][] = [
  [/^(?:usec|us)$/, 1e-6],
  [/^(?:milliseconds?|msecs?|ms)$/, 1e-3],
  [/^(?:seconds?|secs?|s|)$/, 1],
  [/^(?:minutes?|mins?|m)$/, 60],
  [/^(?:hours?|hrs?|h)$/, 3600],
  [/^(?:days?|d)$/, 86_400],
  [/^(?:weeks?|wks?|w)$/, 604_800],
  [/^months?$/, 2_629_800],
  [/^(?:years?|yrs?|y)$/, 31_557_600],
];

/** Seconds in a span such as `1h 30min`, with the units of systemd and util-linux. */
export function parseSpan(text: string): number | null {
  let total = 0;
  let consumed = 0;
  for (const [whole, count, unit = ""] of text.matchAll(/\s*(\d+(?:\.\d+)?|\.\d+)\s*([a-z]*)\s*/giy)) {
    // systemd takes M for months, and people write it for minutes.
    if (unit === "M") return null;
    const seconds = SECONDS_PER_UNIT.find(([pattern]) => pattern.test(unit.toLowerCase()))?.[1];
    if (seconds === undefined) return null;
    total += Number(count) * seconds;
    consumed += whole.length;
  }
  return consumed > 0 && consumed === text.length ? total : null;
}

function parseCalendar(text: string, now: number): number | null {
  const dashed = text
    .replace(/^[a-z]{3,9} /i, "")
    .replace(/^(\d{4})\/(\d\d?)\//, "$1-$2-")
    .replace(/^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)$/, "$1-$2-$3 $4:$5:$6");
  const match =
    /^(?:(\d{4}|\d\d)-(\d\d?)-(\d\d?))?(?:(?:^|[ T])(\d\d?):(\d\d?)(?::(\d\d?)(?:[.,]\d+)?)?)?$/.exec(dashed);
  if (!match?.[0]) return null;
  const today = wallClock(now);
  const [
    written = today.getUTCFullYear(),
    month = today.getUTCMonth() + 1,
    day = today.getUTCDate(),
    hour = 0,
    minute = 0,
    second = 0,
  ] = match.slice(1).map((part) => (part === undefined ? undefined : Number(part)));
  if (month < 1 || month > 12 || day < 1 || day > 31 || hour > 23 || minute > 59 || second > 61) return null;
  const year = written >= 100 ? written : written + (written < 69 ? 2000 : 1900);
  return fromWallClock(year, month - 1, day, hour, minute, second);
}

function parseTime(text: string, now: number): number | null {
  if (text === "now") return now;
  const daysAhead = ["yesterday", "today", "tomorrow"].indexOf(text) - 1;
  if (daysAhead >= -1) {
    const today = wallClock(now);
    return fromWallClock(today.getUTCFullYear(), today.getUTCMonth(), today.getUTCDate() + daysAhead);
  }
  if (/^@\d+(?:[.,]\d+)?$/.test(text)) return Number.parseInt(text.slice(1), 10) * 1000;
  const [, sign, signed, past] = /^([+-])(.*)$|^(.*) ago$/.exec(text) ?? [];
  // A bare number is not taken for a span, since it could be meant as days or as a year.
  const plain = /[a-z]$/i.test(text) && parseSpan(text) !== null ? text : undefined;
  const span = signed ?? past ?? plain;
  if (span === undefined) return parseCalendar(text, now);
  const seconds = parseSpan(span);
  return seconds === null ? null : now + (sign === "+" ? seconds : -seconds) * 1000;
}

export const YEAR_9999 = 253_370_764_800_000;

/**
 * The times that util-linux's `last --since` takes, and plain spans such as `7d`, in milliseconds since the epoch. They are worked out
 * here because wtmpdb and BusyBox take fewer forms, or none.
 */
export function parseSince(text: string, now: number): number | null {
  const time = text.length > 100 ? null : parseTime(text.trim(), now);
  return time === null ? null : Math.min(YEAR_9999, Math.max(0, time));
}
