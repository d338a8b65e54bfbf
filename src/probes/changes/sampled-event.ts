import type { ChangeKind } from "../../model/change.ts";
import { DAY_MS } from "../../render/time.ts";
import { groupBy, isRecord } from "../../util/lists.ts";

export const KEPT_MS = 90 * DAY_MS;
const SAMPLED_KINDS: ChangeKind[] = ["unit", "oom", "account", "port"];
const MOST_OF_A_KIND = 200;
const MOST_OF_A_SUBJECT = 20;

/** What a sample found. It happened between `after` and `time`, which are equal where the moment is known. */
export interface Found {
  kind: ChangeKind;
  subject: string;
  action: string;
  message: string;
  after: number;
  time: number;
  /** How often it happened, for what repeats. */
  count?: number;
  /** What became of it: "and recovered". */
  outcome?: string;
}

export interface SampledEvent extends Found {
  /** When it was stored. No login before then can have shown it. */
  seen: number;
  /** The same moment by the record's own clock. */
  tick: number;
}

/** Two samples in a row. */
export interface Span {
  after: number;
  time: number;
}

export function isFound(value: unknown): value is Found {
  return (
    isRecord(value) &&
    SAMPLED_KINDS.some((kind) => kind === value.kind) &&
    [value.subject, value.action, value.message, value.outcome ?? ""].every(
      (text) => typeof text === "string",
    ) &&
    [value.after, value.time, value.count ?? 1].every(Number.isFinite)
  );
}

export function soundEvents(value: unknown): SampledEvent[] {
  const isSound = (event: SampledEvent) => isFound(event) && [event.seen, event.tick].every(Number.isFinite);
  return Array.isArray(value) ? value.filter(isSound) : [];
}

/** Repeats of one thing as one event, in the words of the last. */
export function folded<Event extends Found>(repeats: Event[]): Event {
  return repeats.reduce((sum, next) => ({
    ...next,
    after: Math.min(sum.after, next.after),
    count: (sum.count ?? 1) + (next.count ?? 1),
  }));
}

function boundedSubject(events: SampledEvent[]): SampledEvent[] {
  if (events.length <= MOST_OF_A_SUBJECT || events[0]?.count === undefined)
    return events.slice(-MOST_OF_A_SUBJECT);
  return [folded(events.slice(0, 1 - MOST_OF_A_SUBJECT)), ...events.slice(1 - MOST_OF_A_SUBJECT)];
}

/** Each kind and each subject has room of its own, so a noisy one pushes out only itself. */
export function boundedEvents(events: SampledEvent[], tick: number): SampledEvent[] {
  const inOrder = (a: SampledEvent, b: SampledEvent) => a.tick - b.tick;
  const recent = events.filter((event) => tick - event.tick <= KEPT_MS);
  return [...groupBy(recent, ({ kind }) => kind).values()]
    .flatMap((ofKind) =>
      [...groupBy(ofKind, ({ subject }) => subject).values()]
        .flatMap(boundedSubject)
        .sort(inOrder)
        .slice(-MOST_OF_A_KIND),
    )
    .sort(inOrder);
}
