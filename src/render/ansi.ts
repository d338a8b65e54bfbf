import { applySgr, PLAIN } from "./style.ts";
import { mergeRuns, type Text, textWidth, toText, trimEnd } from "./text.ts";

/** One line for the terminal. Every style is closed, so none leaks into the shell prompt. */
export function paint(text: Text, colour: boolean): string {
  const spans = mergeRuns(trimEnd(colour ? text : text.map((span) => ({ ...span, style: PLAIN }))));
  return spans.map((span) => (span.style ? `\x1b[${span.style}m${span.text}\x1b[0m` : span.text)).join("");
}

export function paintLines(lines: readonly Text[], colour: boolean): string {
  return lines.map((line) => `${paint(line, colour)}\n`).join("");
}

const TAB_STOP = 8;

// A colour code, or any other escape sequence or control code but tab and newline.
const CONTROL =
  /\x1b\[([\d;:]*)m|(?:\x1b\[|\x9b)[0-?]*[ -/]*[@-~]?|(?:\x1b[\]PX^_]|[\x90\x98\x9d-\x9f])[^\x07\x1b\x9c\n]*(?:\x07|\x1b\\|\x9c)?|\x1b[ -/]*[0-~]?|[\x00-\x08\x0b-\x1f\x7f-\x9f]/g;

/** Reads what a program printed for a terminal. Its colours are kept, and every other control code is dropped. */
export function parseAnsi(output: string): Text[] {
  let style = PLAIN;
  return output.split("\n").map((line) => {
    const spans: Text = [];
    let column = 0;
    // With its one group, the pattern splits a line into text and colour codes in turn.
    for (const [index, part] of line.split(CONTROL).entries()) {
      if (index % 2 === 1 && part !== undefined) style = applySgr(style, part || "0");
      if (index % 2 === 1) continue;
      for (const piece of part.split(/(\t)/)) {
        const expanded = piece === "\t" ? " ".repeat(TAB_STOP - (column % TAB_STOP)) : piece;
        const text = toText({ text: expanded, style });
        if (line.includes("\t")) column += textWidth(text);
        spans.push(...text);
      }
    }
    return spans;
  });
}
