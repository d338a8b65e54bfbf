// A restart or a lease renewal can be caught halfway, so a difference counts once two samples in a row have seen it.

import { entryOf, isRecord } from "../../util/lists.ts";
import type { Span } from "./sampled-event.ts";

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
