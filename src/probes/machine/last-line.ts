import { DAY_MS, isoTime, MONTHS } from "../../render/time.ts";

export interface Login {
  user: string;
  tty: string | null;
  from: string | null;
  start: string;
  end: string | null;
  /** Null where `last` does not say, as in BusyBox's smallest build. */
  state: "open" | "closed" | "crash" | "down" | "gone" | null;
}

/** The names in the user column of rows that are not logins. */
export const SYSTEM_ROWS = /^(?:reboot|soft-reboot|shutdown|runlevel|LOGIN|date)$/;

const ISO_TIME = String.raw`\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:[+-]\d\d:?\d\d|Z)`;
const SHORT_TIME = String.raw`(?:[A-Z][a-z]{2} )?[A-Z][a-z]{2} [ \d]\d \d\d:\d\d(?::\d\d)?`;
const ENDING = String.raw`still logged in|still running|gone - no logout|crash|down|\d\d:\d\d|${ISO_TIME}`;

// Anchored at the end of the line, so that nothing in a host name can pass for the times.
const TIMES = new RegExp(
  String.raw` (${ISO_TIME}|${SHORT_TIME})(?: +(?:- )?(${ENDING}))?(?: +\((?:(\d+)\+)?(\d+):(\d+)\)| +\([-+:\d]+\))?$`,
);

const USER_COLUMN = 8;
const TTY_COLUMN = 12;
const LONGEST_LINE = 1024;
const WEEKDAYS = "SunMonTueWedThuFriSat";

const STATES: Record<string, Login["state"]> = {
  "still logged in": "open",
  "gone - no logout": "gone",
  crash: "crash",
  down: "down",
};

/** BusyBox prints no year, so this takes the latest one that is not in the future and fits the weekday. */
function parseShortTime(text: string, now: number): number {
  const words = text.split(/[ :]+/);
  const weekday = MONTHS.includes(words[0] ?? "") ? null : WEEKDAYS.indexOf(words.shift() ?? "") / 3;
  const [day = 0, hour = 0, minute = 0, second = 0] = words.slice(1).map(Number);
  const month = MONTHS.indexOf(words[0] ?? "");
  const thisYear = new Date(now).getUTCFullYear();
  for (let year = thisYear; month >= 0 && year > thisYear - 12; year--) {
    const time = Date.UTC(year, month, day, hour, minute, second);
    if (time <= now + DAY_MS && (weekday === null || new Date(time).getUTCDay() === weekday)) return time;
  }
  return Number.NaN;
}

function parseTime(text: string, now: number): number {
  return /^\d/.test(text)
    ? Date.parse(text.replace(/([+-]\d\d)(\d\d)$/, "$1:$2"))
    : parseShortTime(text, now);
}

function parseColumns(text: string, knownUsers: readonly string[]): Pick<Login, "user" | "tty" | "from"> {
  const user =
    knownUsers.findLast((name) => name.includes(" ") && text.startsWith(`${name} `)) ??
    text.split(" ", 1)[0] ??
    "";
  const rest = text.slice(user.length).trim();
  const ttyStart = Math.max(USER_COLUMN, user.length) + 1;
  const hasTty = text.slice(user.length, ttyStart + TTY_COLUMN).trim() !== "";
  const tty = hasTty ? (/^system (?:boot|down)\b|^[^ ]+/.exec(rest)?.[0] ?? "") : "";
  return { user, tty: tty === "" || tty === "?" ? null : tty, from: rest.slice(tty.length).trim() || null };
}

/** One line from util-linux, wtmpdb, sysvinit or BusyBox, run in UTC. Null for headers, footers and anything else. */
export function parseLastLine(line: string, now: number, knownUsers: readonly string[] = []): Login | null {
  if (line.length > LONGEST_LINE || /^(?:\S*[wb]tmp\S* begins | )/.test(line)) return null;
  const match = TIMES.exec(line.trimEnd());
  if (!match) return null;
  const [, startText = "", ending, days = "0", hours = "0", minutes = "0"] = match;
  const start = parseTime(startText, now);
  if (Number.isNaN(start)) return null;
  const login = { ...parseColumns(line.slice(0, match.index), knownUsers), start: isoTime(start) };

  if (ending === undefined) return { ...login, end: null, state: null };
  const state = ending === "still running" && login.tty === "system boot" ? "open" : STATES[ending];
  if (state) return { ...login, end: null, state };

  // util-linux says "still running" of a session that ended in the current second.
  let end = ending === "still running" ? Math.max(start, now) : parseTime(ending, now);
  if (/^\d\d:\d\d$/.test(ending)) {
    const roughly = start + ((Number(days) * 24 + Number(hours)) * 60 + Number(minutes)) * 60_000;
    const clock = Date.parse(`1970-01-01T${ending}:00Z`);
    end = Math.round((roughly - clock) / DAY_MS) * DAY_MS + clock;
  }
  return { ...login, end: Number.isNaN(new Date(end).getTime()) ? null : isoTime(end), state: "closed" };
}
