import type { ProcessesOptions } from "./index.ts";

type Measure<Item> = (item: Item) => number | null;

/** The largest items, then those of the busiest that are not among them. What uses nothing never leads. */
export function leaders<Item>(
  items: Item[],
  { top_memory, top_cpu }: ProcessesOptions,
  memoryOf: Measure<Item>,
  cpuOf: Measure<Item>,
): Item[] {
  const first = (count: number, measure: Measure<Item>) =>
    items
      .map((item) => ({ item, amount: measure(item) ?? 0 }))
      .filter(({ amount }) => amount > 0)
      .sort((a, b) => b.amount - a.amount)
      .slice(0, count)
      .map(({ item }) => item);
  return [...new Set([...first(top_memory, memoryOf), ...first(top_cpu, cpuOf)])];
}
