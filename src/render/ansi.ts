import { PLAIN } from "./style.ts";
import { type Text, trimEnd } from "./text.ts";

function mergeRuns(text: Text): Text {
  const merged: Text = [];
  for (const span of text) {
    const previous = merged.at(-1);
    if (previous?.style === span.style) previous.text += span.text;
    else merged.push({ ...span });
  }
  return merged;
}

/** One line for the terminal. Every style is closed, so none leaks into the shell prompt. */
export function paint(text: Text, colour: boolean): string {
  const spans = mergeRuns(trimEnd(colour ? text : text.map((span) => ({ ...span, style: PLAIN }))));
  return spans.map((span) => (span.style ? `\x1b[${span.style}m${span.text}\x1b[0m` : span.text)).join("");
}

export function paintLines(lines: readonly Text[], colour: boolean): string {
  return lines.map((line) => `${paint(line, colour)}\n`).join("");
}
