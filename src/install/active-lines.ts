/** The lines of a config file or script, without comments and blank lines. */
export function activeLines(text: string | null): string[] {
  return (text ?? "")
    .split("\n")
    .map((line) => line.replace(/(?:^|\s)#.*/, "").trim())
    .filter(Boolean);
}
