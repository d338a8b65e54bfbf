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

/** Overwrites the screen line by line. It is never cleared first, which is what would flicker. */
export function redraw(paintedLines: readonly string[], fillsLine: (index: number) => boolean): string {
  // Erasing from a full line's last column would take its last character.
  const lines = paintedLines.map(
    (line, index) => `\x1b[${index + 1}H${line}${fillsLine(index) ? "" : "\x1b[K"}`,
  );
  return lines.join("");
}

export function clearFromRow(row: number): string {
  return `\x1b[${row}H\x1b[J`;
}
