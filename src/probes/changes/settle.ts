// A restart or a lease renewal can be caught halfway, so a difference counts once two samples in a row have seen it.

import type { Host } from "../../host/host.ts";
import { entryOf, isRecord } from "../../util/lists.ts";
import type { Items, Part } from "./inventory.ts";
import { sampledInventory } from "./inventory-store.ts";
import type { ObservedChange, Span } from "./sampled-event.ts";
import type { ChangeSource } from "./source.ts";

/** Only a new `state` is a change. Other fields describe the thing, for when it has gone. */
export interface Stateful {
  state: string;
}

export interface Settled<Each extends Stateful> {
  items: Record<string, Each>;
  /** The differences that only the last sample saw. A state of null is that of a thing that has gone. */
  pending: Record<string, Span & { state: string | null }>;
}

export interface Transition<Each extends Stateful> extends Span {
  name: string;
  from: Each | undefined;
  to: Each | undefined;
}

export function isSettled<Each extends Stateful>(value: unknown): value is Settled<Each> {
  return (
    isRecord(value) &&
    isRecord(value.items) &&
    isRecord(value.pending) &&
    Object.values(value.items).every((item) => isRecord(item) && typeof item.state === "string") &&
    Object.values(value.pending).every(
      (each) => isRecord(each) && [each.after, each.time].every(Number.isFinite),
    )
  );
}

export function settle<Each extends Stateful>(
  old: Settled<Each> | null,
  present: Record<string, Each>,
  span: Span,
): { settled: Settled<Each>; transitions: Transition<Each>[] } {
  if (!old) return { settled: { items: present, pending: {} }, transitions: [] };
  const settled: Settled<Each> = { items: {}, pending: {} };
  const transitions: Transition<Each>[] = [];
  for (const name of Object.keys({ ...old.items, ...present })) {
    const [from, to, first] = [entryOf(old.items, name), entryOf(present, name), entryOf(old.pending, name)];
    const state = to?.state ?? null;
    const isConfirmed = first?.state === state;
    const isWaiting = from?.state !== to?.state && !isConfirmed;
    if (isWaiting) settled.pending[name] = { ...span, state };
    if (isConfirmed) transitions.push({ name, from, to, after: first.after, time: first.time });
    const kept = isWaiting ? from : to;
    if (kept) settled.items[name] = kept;
  }
  return { settled, transitions };
}

/** A source that follows one part of the inventory. */
export function inventorySource<Name extends Part, Each extends Stateful>(
  part: Name,
  label: string,
  statesOf: (items: Items[Name][]) => [name: string, Each][],
  describe: (transitions: Transition<Each>[]) => ObservedChange[],
): ChangeSource<Settled<Each> | null> {
  return {
    name: part,
    label,
    isSnapshot: isSettled<Each>,
    async compare(host: Host, old, span) {
      const inventory = await sampledInventory(host);
      const items = inventory[part] as Items[Name][] | null;
      // A list that is cut short cannot tell what came or went.
      if (!items || inventory.gaps[part])
        return { snapshot: old, found: [], gaps: [`not all ${label} could be listed`] };
      const { settled, transitions } = settle(old, Object.fromEntries(statesOf(items)), span);
      return { snapshot: settled, found: describe(transitions) };
    },
  };
}
