// Checks what a plugin returns and turns it into plain data, inside the plugin's own process.

import { YEAR_9999 } from "../config/times.ts";
import type { Content, FieldAnswer, Pieces, PluginAlert } from "../probes/services/plugins/protocol.ts";
import { clean } from "../render/clean.ts";
import { isRecord } from "../util/lists.ts";
import { shellWord } from "../util/shell.ts";

const LONGEST_TEXT = 2000;
const MOST_ITEMS = 1000;
const MOST_COLUMNS = 32;

function listOf(value: unknown, what: string, most = MOST_ITEMS): unknown[] {
  if (value === undefined || value === null) return [];
  if (!Array.isArray(value)) throw new Error(`${what} must be a list`);
  if (value.length > most) throw new Error(`${what} has more than ${most} entries`);
  return value;
}

function piecesOf(value: unknown, colour = ""): Pieces {
  if (value === undefined || value === null) return [];
  if (Array.isArray(value)) return listOf(value, "a text").flatMap((part) => piecesOf(part, colour));
  if (isRecord(value) && "text" in value)
    return piecesOf(value.text, String(value.colour ?? value.color ?? colour));
  if (typeof value === "object" || typeof value === "function")
    throw new Error("a text must be a string, a number, {text, colour} or a list of those");
  return [{ text: String(value).slice(0, LONGEST_TEXT), colour }];
}

export function fieldAnswer(value: unknown): FieldAnswer {
  if (value === undefined || value === null) return { value: null };
  if (typeof value === "number") return { value: Number.isFinite(value) ? value : null };
  return { value: typeof value === "boolean" ? value : piecesOf(value) };
}

export function sectionAnswer(given: unknown): Content {
  const content = given ?? {};
  if (!isRecord(content)) throw new Error("collect must return an object with rows, table or lines");
  const stray = Object.keys(content).find((key) => !["rows", "table", "lines", "data"].includes(key));
  if (stray) throw new Error(`collect returned "${stray}", which is none of rows, table, lines and data`);
  const table = isRecord(content.table) ? content.table : null;
  const headers = listOf(table?.headers, "table.headers", MOST_COLUMNS).map(String);
  const cellsOf = (row: unknown) =>
    headers.map((_, column) => piecesOf(listOf(row, "a table's row")[column]));
  return {
    rows: listOf(content.rows, "rows").map((row) => {
      const [key = "", value] = listOf(row, "each of rows");
      return [String(key), piecesOf(value)];
    }),
    table: headers.length > 0 ? { headers, rows: listOf(table?.rows, "table.rows").map(cellsOf) } : null,
    lines: listOf(content.lines, "lines").map((line) => piecesOf(line)),
    data: content.data ?? null,
  };
}

function textOf(value: unknown): string | null {
  const isText = typeof value === "string" || typeof value === "number";
  return (isText && String(value).slice(0, LONGEST_TEXT)) || null;
}

/** A command that had to be cut or cleaned would be another command, so it is left out. */
function commandOf(value: unknown): string | null {
  const command = Array.isArray(value) ? value.map((word) => shellWord(String(word))).join(" ") : value;
  const isWhole = typeof command === "string" && command.length <= LONGEST_TEXT && clean(command) === command;
  return (isWhole && command) || null;
}

function timeOf(value: unknown): number | null {
  const isTime = value instanceof Date || typeof value === "number" || typeof value === "string";
  const time = isTime ? new Date(value).getTime() : Number.NaN;
  return time > 0 && time < YEAR_9999 ? time : null;
}

/** An optional key of no use is left out, since it must not cost the alert. */
export function alertsAnswer(given: unknown): PluginAlert[] {
  return listOf(given, "alerts").map((alert) => {
    const { severity, message, id, detail, next, since } = isRecord(alert)
      ? alert
      : ({} as Record<string, unknown>);
    if ((severity !== "warning" && severity !== "critical") || typeof message !== "string")
      throw new Error('an alert must have a message, and a severity of "warning" or "critical"');
    return {
      severity,
      message: message.slice(0, LONGEST_TEXT),
      id: textOf(id),
      detail: textOf(detail),
      next: commandOf(next),
      since: timeOf(since),
    };
  });
}
