import type { Verdict } from "../model/finding.ts";

/** Under `--exit-status` 1 and 2 are verdicts, so every failure of our own is this. */
export const COULD_NOT_TELL = 3;

/** Trouble that was found outranks what could not be checked. */
export function exitStatus({ severity, gaps }: Verdict): number {
  return { critical: 2, warning: 1, ok: gaps.length > 0 ? COULD_NOT_TELL : 0 }[severity];
}

/** Read from the bare words, since it matters most when they cannot be parsed. */
export function asksForNagios(words: string[]): boolean {
  return words.some((word, index) =>
    /^--format=nagios$/i.test(word === "--format" ? `${word}=${words[index + 1]}` : word),
  );
}
