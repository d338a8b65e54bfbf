/** Matches whole names against patterns in which `*` is any text and `?` any character. */
export function wildcardMatcher(patterns: readonly string[], flags = ""): (name: string) => boolean {
  const sources = patterns.map((pattern) =>
    pattern
      .replace(/[.+^${}()|[\]\\]/g, "\\$&")
      .replaceAll("?", ".")
      .replace(/\*+/g, ".*"),
  );
  const expression = new RegExp(`^(?:${sources.join("|")})$`, `s${flags}`);
  return (name) => patterns.length > 0 && expression.test(name);
}
