import { allInWords, inWords } from "../checks/in-words.ts";
import { type Alert, alertJson, type SnoozedAlert, type Verdict } from "../model/finding.ts";
import { wallClock } from "../render/local-time.ts";
import { DIM } from "../render/style.ts";
import {
  type Content,
  pad,
  spaces,
  styled,
  type Text,
  textWidth,
  toText,
  widest,
  wrap,
} from "../render/text.ts";
import { formatClock, formatDate, formatDateTime, isoTime } from "../render/time.ts";
import { markOf, snoozeRemarks } from "../sections/alerts/view.ts";
import type { Investigation } from "./investigate.ts";
import type { Line } from "./notes.ts";

export interface Page {
  width: number;
  ascii: boolean | null;
  now: number;
  /** A command as the reader must type it. */
  asTyped?(command: string): string;
}

const INDENT = 4;

/** `02:00:04`, after the date unless that is today's. */
function logTime(time: number | null, now: number): string {
  if (time === null) return "";
  const [date, seconds] = [new Date(time), String(wallClock(time).getUTCSeconds()).padStart(2, "0")];
  const day = formatDate(date) === formatDate(new Date(now)) ? "" : formatDate(date).slice(0, -4);
  return `${day}${formatClock(date)}:${seconds} `;
}

function snoozedUntil(alert: Alert | SnoozedAlert): number | null {
  return "until" in alert ? alert.until : null;
}

/** The width of the widest figure among the rows that stand together with the one at `index`. */
function figureWidth(lines: Line[], index: number): number {
  const start = lines.findLastIndex((line, at) => at < index && line.kind !== "row") + 1;
  const end = lines.findIndex((line, at) => at > index && line.kind !== "row");
  const rows = lines.slice(start, end < 0 ? undefined : end);
  return widest(rows.map((row) => toText(row.kind === "row" ? row.figure : "")));
}

/** Sentences are wrapped. Paths, log lines and commands are not, so that they can be copied whole. */
export function explanationText({ alert, notes }: Investigation, page: Page): Text[] {
  const { width, ascii, now } = page;
  const whole = (content: Content) => toText([spaces(INDENT), content], ascii);
  const wrapped = (content: Content) => wrap(toText(content, ascii), width - INDENT).map(whole);
  const evidence = notes.lines.flatMap((line, index): Text[] => {
    if (line.kind === "text") return wrapped(line.text);
    if (line.kind === "log") {
      const time = toText(styled(logTime(line.time, now), DIM));
      const parts = line.text.trimEnd().split(/\r?\n/);
      return parts.map((part, at) => whole([at === 0 ? time : spaces(textWidth(time)), part]));
    }
    const figure = pad(toText(line.figure), figureWidth(notes.lines, index), "right");
    return [whole([figure, "  ", line.text])];
  });
  const mark = markOf(alert);
  const next = notes.next ?? alert.next;
  const until = snoozedUntil(alert);
  const withheld = [...notes.rootWouldAdd].join(", and ");
  return [
    toText([styled([mark, " ", alert.message], mark.style), styled(` (${alert.id})`, DIM)], ascii),
    ...(until === null ? [] : wrapped(styled(`Snoozed until ${formatDateTime(new Date(until), now)}.`, DIM))),
    ...(evidence.length === 0 && alert.detail ? wrapped(alert.detail) : evidence),
    ...[...notes.gaps].flatMap((gap) => wrapped(styled(`? ${gap}`, DIM))),
    ...(withheld ? wrapped(styled(`With sudo, this would also show ${withheld}.`, DIM)) : []),
    ...(next ? [whole(["Next: ", page.asTyped?.(next) ?? next])] : []),
  ];
}

/** What the verdict itself lacks, without which its silence would say too much. */
export function caveats(verdict: Verdict): string[] {
  const { gaps, needsRoot } = verdict;
  return [
    ...snoozeRemarks(verdict),
    ...gaps.map(({ section, reason }) => `? ${inWords(section)} could not be checked: ${reason}`),
    ...(needsRoot.length > 0 ? [`With sudo, these would be checked too: ${allInWords(needsRoot)}`] : []),
  ];
}

function lineJson(line: Line): object {
  if (line.kind === "log") return { ...line, time: line.time === null ? null : isoTime(line.time) };
  return { ...line, facts: line.facts ?? {} };
}

export function explanationJson({ alert, notes }: Investigation): object {
  const until = snoozedUntil(alert);
  return {
    ...alertJson(alert),
    snoozed_until: until === null ? null : isoTime(until),
    next: notes.next ?? alert.next ?? null,
    evidence: notes.lines.map(lineJson),
    incomplete: [...notes.gaps],
    needs_root: [...notes.rootWouldAdd],
  };
}
