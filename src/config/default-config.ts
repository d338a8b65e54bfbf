import { plainText, toText, wrap } from "../render/text.ts";
import { isRecord } from "../util/lists.ts";
import type { SectionSchema } from "./config.ts";
import { defaultEntry } from "./layers.ts";
import { type Option, written } from "./option.ts";
import { DEFAULT_BANNER_LINES, maxLinesOption, timeoutOption } from "./root-option.ts";

const INDENT = "  ";
const COMMENT_WIDTH = 100;

const HEADER = `// The configuration of sysstatus. Comments and trailing commas are allowed, and every key is optional.
// This file spells the default out, for reference. A section that is absent or null is off, unless the
// config has "extends": "default". Check your edits with: sysstatus --check
`;

/** A value on one line, without the keys that are null or only repeat `defaults`. */
function inline(value: unknown, defaults?: unknown): string {
  if (Array.isArray(value)) return `[${value.map((item) => inline(item)).join(", ")}]`;
  if (!isRecord(value)) return JSON.stringify(value);
  const isDefault = (key: string) => isRecord(defaults) && inline(defaults[key]) === inline(value[key]);
  const members = Object.keys(value)
    .filter((key) => value[key] !== null && !isDefault(key))
    .map((key) => `${JSON.stringify(key)}: ${inline(value[key])}`);
  return members.length > 0 ? `{ ${members.join(", ")} }` : "{}";
}

function comment(text: string, indent: string): string {
  const lines = text === "" ? [] : wrap(toText(text), COMMENT_WIDTH - indent.length);
  return lines.map((line) => `${indent}// ${plainText(line)}\n`).join("");
}

function member(name: string, option: Option<unknown>, value: unknown, indent = INDENT, explains = true) {
  const explanation = explains ? comment(option.description, indent) : "";
  return `${explanation}${indent}${JSON.stringify(name)}: ${valueText(option, value, indent)}`;
}

function valueText(option: Option<unknown>, value: unknown, indent: string): string {
  if (!isRecord(value)) return inline(value);
  const inner = indent + INDENT;
  const isLevelTable = option.expected === "a ConditionalColour";
  const members = Object.entries(value).flatMap(([name, child]) => {
    const field = option.fields?.[name];
    if (!field) return [`${inner}${JSON.stringify(name)}: ${inline(child, option.entry?.fallback)}`];
    return field.rare ? [] : [member(name, field, child, inner, !isLevelTable)];
  });
  return members.length > 0 ? `{\n${members.join(",\n")}\n${indent}}` : "{}";
}

/** The built-in config as a file, with each option's description as its comment. */
export function defaultConfigText(sections: readonly SectionSchema[]): string {
  const shown = sections.filter((section) => section.byDefault);
  const members = [
    ...shown.map((section) =>
      member(section.name, section.options, written(section.options, defaultEntry(section).options)),
    ),
    member("max_lines", maxLinesOption, DEFAULT_BANNER_LINES),
    member("timeout_ms", timeoutOption, timeoutOption.fallback),
  ];
  return `${HEADER}{\n${members.join(",\n\n")}\n}\n`;
}
