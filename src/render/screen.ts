import { paint } from "./ansi.ts";
import { type Text, textWidth } from "./text.ts";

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

/** Overwrites the screen line by line. It is never cleared first, which is what would flicker. */
export function redraw(page: Text[], { rows, columns }: NodeJS.WriteStream, colour: boolean): string {
  const lines = page.slice(0, rows || undefined).map((line, index) => {
    // Erasing from a full line's last column would take its last character.
    const isFull = textWidth(line) >= (columns || Infinity);
    return `\x1b[${index + 1}H${paint(line, colour)}${isFull ? "" : "\x1b[K"}`;
  });
  return lines.join("") + (lines.length === rows ? "" : `\x1b[${lines.length + 1}H\x1b[J`);
}
