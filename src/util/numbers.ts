/** The number after `name` in files such as /proc/meminfo and memory.stat; null if there is none. */
export function numberAfter(text: string, name: string): number | null {
  const match = new RegExp(`^${name}:?[ \\t]+(\\d+)`, "m").exec(text);
  return match ? Number(match[1]) : null;
}

export function finiteOrNull(value: string | number | null | undefined): number | null {
  const number = value === "" ? Number.NaN : Number(value ?? Number.NaN);
  return Number.isFinite(number) ? number : null;
}

export function ratioOf(part: number | null, whole: number | null): number | null {
  return part === null || !whole ? null : part / whole;
}
