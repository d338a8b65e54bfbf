import { paint } from "./ansi.ts";
import { cutToFit } from "./cut.ts";
import { type Display, ellipsisOf } from "./display.ts";
import { YELLOW } from "./style.ts";
import { styled, type Text, textWidth, toText } from "./text.ts";

const MODES = {
  hiddenCursor: ["\x1b[?25l", "\x1b[?25h"],
  noLineWrap: ["\x1b[?7l", "\x1b[?7h"],
  alternateScreen: ["\x1b[?1049h", "\x1b[?1049l"],
} as const;

export type TerminalMode = keyof typeof MODES;

export function enterModes(modes: readonly TerminalMode[]): string {
  return modes.map((mode) => MODES[mode][0]).join("");
}

export function leaveModes(modes: readonly TerminalMode[]): string {
  return modes.map((mode) => MODES[mode][1]).join("");
}

/** Overwrites the line that the cursor is on, and leaves the cursor at its start. */
export function statusLine(line: Text, colour: boolean): string {
  return `\r${paint(line, colour)}\x1b[K\r`;
}

/** A page that is taller than the screen gives its last row to a note that says so. */
export function withinRows(page: Text[], rows: number, display: Display, width: number): Text[] {
  if (page.length <= rows || rows < 2) return page;
  const hidden = page.length - rows + 1;
  const note = toText(styled(`… ${hidden} more lines do not fit (try --only)`, YELLOW), display.ascii);
  return [...page.slice(0, rows - 1), cutToFit(note, width, ellipsisOf(display))];
}

/** Overwrites the screen line by line. It is never cleared first, which is what would flicker. */
export function redraw(page: Text[], { rows, columns }: NodeJS.WriteStream, colour: boolean): string {
  const lines = page.slice(0, rows || undefined).map((line, index) => {
    // Erasing from a full line's last column would take its last character.
    const isFull = textWidth(line) >= (columns || Infinity);
    return `\x1b[${index + 1}H${paint(line, colour)}${isFull ? "" : "\x1b[K"}`;
  });
  return lines.join("") + (lines.length === rows ? "" : `\x1b[${lines.length + 1}H\x1b[J`);
}
