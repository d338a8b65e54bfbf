import { parsePath } from "./parse-reference.ts";
import { type Context, ShellReader } from "./shell-reader.ts";
import type { CommandNode, FieldNode } from "./tree.ts";

/** A `$<…>` at `at` in `text`, or null if what is there is none. */
export function parseFieldTag(text: string, at: number, offset = at): FieldNode | null {
  if (!text.startsWith("$<", at)) return null;
  const { length, ...path } = parsePath(text.slice(at + 2));
  if (!/^[a-z\d]/i.test(path.name) || text[at + 2 + length] !== ">") return null;
  const reference = { ...path, selector: null, divisor: null };
  return {
    kind: "field",
    reference,
    operator: null,
    isTag: true,
    source: text.slice(at, at + length + 3),
    offset,
  };
}

/** The length of the script at the start of `text`, up to its closing parenthesis; null if there is none. */
export function commandLength(text: string): number | null {
  const reader = new ShellReader(text);
  while (reader.at < text.length) if (reader.advance() === null) return reader.at - 1;
  return null;
}

/** How to write a variable so that it is one word, and never code, in each quoting context. */
function variableUse(variable: string, context: Context | undefined): string {
  const use = `\${${variable}}`;
  if (context === undefined || context === "(" || context === "`") return `"${use}"`;
  return context === "'" ? `'"${use}"'` : use;
}

/** Shell code in which each `$<…>` becomes a variable, so that no value is ever read as code. */
export function parseScript(written: string, offset: number): CommandNode {
  const reader = new ShellReader(written);
  const node: CommandNode = { kind: "command", script: "", values: [] };
  while (reader.at < written.length) {
    const start = reader.at;
    const field = parseFieldTag(written, start, offset + start);
    if (!field) {
      node.script += reader.advance() ?? ")";
      continue;
    }
    const variable = `SYSSTATUS_VALUE_${node.values.length + 1}`;
    node.values.push({ variable, field, isArithmetic: reader.open.includes("arithmetic") });
    node.script += variableUse(variable, reader.open.at(-1));
    reader.at += field.source.length;
  }
  return node;
}

/** The body of a `$(…)`. customfetch's examples escape every double quote, and may start with `!`. */
export function parseCommandTag(body: string, offset: number): CommandNode {
  const hasPlainQuote = body.replace(/\\./gs, "").includes('"');
  const script = hasPlainQuote
    ? body
    : body.replace(/\\(.)/gs, (pair, character) => (character === '"' ? '"' : pair));
  return script.startsWith("!") ? parseScript(script.slice(1), offset + 1) : parseScript(script, offset);
}
