import { clean, safeJson } from "../render/clean.ts";
import type { Draft, Note } from "./draft.ts";
import { isTable } from "./settings.ts";

const WIDTH = 100;

function members(value: unknown): [prefix: string, value: unknown][] | null {
  if (Array.isArray(value)) return value.map((item) => ["", item]);
  if (!isTable(value)) return null;
  return Object.entries(value).flatMap(([key, item]) =>
    item === undefined ? [] : [[`${safeJson(key)}: `, item]],
  );
}

function onOneLine(value: unknown): string {
  const items = members(value)?.map(([prefix, item]) => prefix + onOneLine(item));
  if (!items) return safeJson(value);
  if (Array.isArray(value)) return `[${items.join(", ")}]`;
  return items.length > 0 ? `{ ${items.join(", ")} }` : "{}";
}

/** A value takes one line if it fits, and otherwise a line for each member. */
function written(prefix: string, value: unknown, indent: string): string {
  const line = indent + prefix + onOneLine(value);
  const items = members(value);
  if (line.length <= WIDTH || !items) return line;
  const [open, close] = Array.isArray(value) ? "[]" : "{}";
  const body = items.map(([key, item]) => written(key, item, `${indent}  `)).join(",\n");
  return `${indent}${prefix}${open}\n${body}\n${indent}${close}`;
}

function comments(notes: Note[], indent: string): string[] {
  return notes.map(({ line, message }) => `${indent}// ${line ? `Line ${line}, ` : ""}${clean(message)}`);
}

/** The config as JSONC, with each note above the entry that it concerns. */
export function writeDraft({ tool, notes, options, parts }: Draft): string {
  let remaining = parts.flatMap(({ entries }) => entries).length;
  const layout = parts.flatMap((part) => [
    ...comments(part.notes, "    "),
    ...part.entries.map((entry) => written("", entry, "    ") + (--remaining > 0 ? "," : "")),
  ]);
  return [
    `// Imported from ${tool}.`,
    ...comments(notes, ""),
    "{",
    ...Object.entries(options).map(([key, value]) => `${written(`"${key}": `, value, "  ")},`),
    '  "layout": [',
    ...layout,
    "  ]",
    "}",
  ].join("\n");
}
