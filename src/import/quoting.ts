// Another tool's text must not be read as our template syntax.

import { parseScript } from "../template/parse-command.ts";
import { quotedWord } from "../util/shell.ts";

/** A template that prints `text`. */
export function literal(text: string): string {
  return text.replace(/[\\${]|%(?=#)/g, "\\$&");
}

/** A bare word in the layout would be taken for a section's name, and a blank line would be hidden. */
export function layoutLine(template: string): string {
  if (template.trim() === "") return "";
  return /^[\w\s.-]+$/.test(template) ? `{#}${template}` : template;
}

/** A `run` that does what `script` does in a plain shell, to which `$<…>` is no field. */
export function plainScript(script: string): string {
  if (parseScript(script, 0).values.length === 0) return script;
  return `eval ${quotedWord(script).replaceAll("$<", () => "$''<")}`;
}
