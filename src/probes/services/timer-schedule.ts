import type { Bus } from "../../host/bus.ts";
import { DAY_MS } from "../../render/time.ts";
import { type UnitState, unitProperties } from "./systemd.ts";

export interface Schedule {
  /** Its settings, as systemd has normalised them. */
  calendar: string[];
  /** About the longest time between two runs, and never less. Null for a timer that fires once. */
  periodMs: number | null;
}

/** systemd writes every calendar event as `[WEEKDAYS] YEAR-MONTH-DAY HOUR:MINUTE:SECOND [ZONE]`. */
function calendarPeriod(event: string): number | null {
  if (/(?:^| )\d{4}-\d+-\d+ \d+:\d+:[\d.]+(?: |$)/.test(event)) return null;
  const [, weekdays, month, day, hour] =
    /^([A-Z]\S* )?[^\s-]+-([^\s~-]+)[~-](\S+) ([^:]+):/.exec(event) ?? [];
  if (month !== "*" || (weekdays && /^\d+$/.test(day ?? ""))) return 366 * DAY_MS;
  if (day !== "*") return 31 * DAY_MS;
  if (weekdays) return 7 * DAY_MS;
  const everyHours = hour === "*" ? 1 : Number(/^00\/(\d+)$/.exec(hour ?? "")?.[1] ?? 24);
  return (everyHours * DAY_MS) / 24;
}

export async function readSchedule(bus: Bus, timer: UnitState): Promise<Schedule> {
  const own = await unitProperties(bus, timer, "Timer", ["TimersCalendar", "TimersMonotonic"]);
  const rows = (list: unknown): unknown[][] => (Array.isArray(list) ? list : []);
  const calendar = rows(own.TimersCalendar).map(([, event]) => String(event));
  const periods = [
    ...calendar.flatMap((event) => calendarPeriod(event) ?? []),
    ...rows(own.TimersMonotonic).flatMap(([base, span]) =>
      String(base).startsWith("OnUnit") ? Number(span) / 1000 : [],
    ),
  ];
  return { calendar, periodMs: periods.length === 0 ? null : Math.min(...periods) };
}
