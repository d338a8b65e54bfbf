/** Orders `temp2` before `temp10`, without loading Intl. */
export function naturalOrder(a: string, b: string): number {
  const [left = "", right = ""] = [a, b].map((name) =>
    name.replace(/\d+/g, (digits) => digits.padStart(12, "0")),
  );
  return left < right ? -1 : Number(left > right);
}

export function firstOfEach<Item>(items: Item[], identify: (item: Item) => string): Item[] {
  const first = new Map<string, Item>();
  for (const item of items) if (!first.has(identify(item))) first.set(identify(item), item);
  return [...first.values()];
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Looks a user's name up without finding inherited keys such as `constructor`. */
export function entryOf<Entry>(entries: Record<string, Entry>, name: string): Entry | undefined {
  return Object.hasOwn(entries, name) ? entries[name] : undefined;
}
