// strftime in the C locale, with the additions of Rust's chrono, in which rust-motd's formats are written.

import { wallClock } from "./local-time.ts";

const DAY_MS = 86_400_000;
export const WEEKDAY_NAMES = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
export const MONTH_NAMES =
  "January February March April May June July August September October November December".split(" ");

const DIRECTIVE = /%([-_0^]?)(:z|\.?[369]?f|.|$)/gs;

const COMPOUND: Record<string, string> = {
  c: "%a %b %e %T %Y",
  D: "%m/%d/%y",
  F: "%Y-%m-%d",
  h: "%b",
  n: " ",
  r: "%I:%M:%S %p",
  R: "%H:%M",
  t: " ",
  T: "%H:%M:%S",
  v: "%e-%b-%Y",
  x: "%D",
  X: "%T",
  "+": "%FT%T%:z",
};

type Figure = [value: number, width: number, fill?: " "];

function daysIntoYear(local: Date): number {
  return Math.floor((local.getTime() - Date.UTC(local.getUTCFullYear(), 0)) / DAY_MS);
}

function partsAt(time: number): Record<string, string | Figure | undefined> {
  const local = wallClock(time);
  const [year, month, day] = [local.getUTCFullYear(), local.getUTCMonth(), local.getUTCDate()];
  const [weekday, hour, days] = [local.getUTCDay(), local.getUTCHours(), daysIntoYear(local)];
  const sinceMonday = (weekday + 6) % 7;
  // An ISO week belongs to the year of its Thursday.
  const thursday = new Date(local.getTime() + (3 - sinceMonday) * DAY_MS);
  const offset = local.getTime() - time;
  const zone = (offset < 0 ? "-" : "+") + new Date(Math.abs(offset)).toISOString().slice(11, 16);
  return {
    a: WEEKDAY_NAMES[weekday]?.slice(0, 3),
    A: WEEKDAY_NAMES[weekday],
    b: MONTH_NAMES[month]?.slice(0, 3),
    B: MONTH_NAMES[month],
    C: [Math.floor(year / 100), 2],
    d: [day, 2],
    e: [day, 2, " "],
    g: [thursday.getUTCFullYear() % 100, 2],
    G: [thursday.getUTCFullYear(), 4],
    H: [hour, 2],
    I: [hour % 12 || 12, 2],
    j: [days + 1, 3],
    k: [hour, 2, " "],
    l: [hour % 12 || 12, 2, " "],
    m: [month + 1, 2],
    M: [local.getUTCMinutes(), 2],
    p: hour < 12 ? "AM" : "PM",
    P: hour < 12 ? "am" : "pm",
    q: [Math.floor(month / 3) + 1, 1],
    s: [Math.floor(time / 1000), 1],
    S: [local.getUTCSeconds(), 2],
    u: [sinceMonday + 1, 1],
    U: [Math.floor((days + 7 - weekday) / 7), 2],
    V: [Math.floor(daysIntoYear(thursday) / 7) + 1, 2],
    w: [weekday, 1],
    W: [Math.floor((days + 7 - sinceMonday) / 7), 2],
    y: [year % 100, 2],
    Y: [year, 4],
    z: zone.replace(":", ""),
    ":z": zone,
    Z: offset === 0 ? "UTC" : zone,
    "%": "%",
  };
}

function fraction(time: number, name: string): string {
  const digits = String(new Date(time).getUTCMilliseconds()).padStart(3, "0");
  const [, dot = "", count] = /(\.?)(\d?)/.exec(name) ?? [];
  return dot + digits.padEnd(Number(count) || (dot ? 3 : 9), "0");
}

/** In local time. A directive that is not known stays as it is. */
export function strftime(format: string, time: number): string {
  const parts = partsAt(time);
  return format.replace(DIRECTIVE, (whole, flag: string, name: string) => {
    if (name.endsWith("f")) return fraction(time, name);
    const compound = COMPOUND[name];
    const part = compound === undefined ? parts[name] : strftime(compound, time);
    if (part === undefined) return whole;
    if (typeof part === "string") return flag === "^" ? part.toUpperCase() : part;
    const [value, width, fill = "0"] = part;
    return String(value).padStart(flag === "-" ? 0 : width, { _: " ", 0: "0" }[flag] ?? fill);
  });
}

export function unknownDirectives(format: string): string[] {
  return (format.match(DIRECTIVE) ?? []).filter((directive) => strftime(directive, 0) === directive);
}
