/** The number after `name` in files such as /proc/meminfo and memory.stat; null if there is none. */
export function numberAfter(text: string, name: string): number | null {
  // A pattern for each name would have to be compiled for its one use.
  for (const rest of `\n${text}`.split(`\n${name}`).slice(1)) {
    const match = /^:?[ \t]+(\d+)/.exec(rest);
    if (match) return Number(match[1]);
  }
  return null;
}

export function finiteOrNull(value: string | number | null | undefined): number | null {
  const number = value === "" ? Number.NaN : Number(value ?? Number.NaN);
  return Number.isFinite(number) ? number : null;
}

export function ratioOf(part: number | null, whole: number | null): number | null {
  return part === null || !whole ? null : part / whole;
}
