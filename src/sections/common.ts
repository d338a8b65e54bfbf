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

/** Orders `temp2` before `temp10`, without loading Intl. */
export function naturalOrder(a: string, b: string): number {
  const [left = "", right = ""] = [a, b].map((name) =>
    name.replace(/\d+/g, (digits) => digits.padStart(12, "0")),
  );
  return left < right ? -1 : Number(left > right);
}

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

/** Loopback, and the interfaces that containers and virtual machines add, whose traffic a real one carries too. */
export function isVirtualInterface(name: string): boolean {
  return /^(?:lo$|veth|docker|br-[\da-f]{12}$|virbr|vnet|cni|flannel|cali|cilium|kube-|lxc|lxd|incusbr|podman|fw(?:br|pr|ln)|tap\d+i|vb-|ve-|vz-|ifb|dummy|nodelocaldns)/.test(
    name,
  );
}
