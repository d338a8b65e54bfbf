type Matcher = (name: string) => boolean;

/** picomatch has far more syntax than we promise, so both sides get private stand-ins for the `plain` signs. */
async function compile(patterns: readonly string[], plain: RegExp, nocase = false): Promise<Matcher> {
  if (patterns.length === 0) return () => false;
  const { default: picomatch } = await import("picomatch/posix.js");
  const disguised = (text: string) =>
    `_${text.replace(plain, (sign) => String.fromCharCode(0xe000 + sign.charCodeAt(0)))}`;
  const matches = picomatch(patterns.map(disguised), { nocase, posix: true, literalBrackets: false });
  return (name) => matches(disguised(name));
}

/** Matches whole names against patterns in which `*` is any text and `?` any character. */
export function wildcardMatcher(patterns: readonly string[], ignoresCase = false): Promise<Matcher> {
  return compile(patterns, /[^\w*?\x80-\uffff]/g, ignoresCase);
}

/** As in a shell: `[a-c]` is a set as well, and only a dot matches the dot of a hidden file. */
export async function fileNameMatcher(pattern: string): Promise<Matcher> {
  const matches = await compile([pattern], /[^\w*?[\]!^\x80-\uffff-]/g);
  return (name) => matches(name) && (pattern.startsWith(".") || !name.startsWith("."));
}
