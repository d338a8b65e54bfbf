import type { ChangeKind } from "../../model/change.ts";
import { DAY_MS } from "../../render/time.ts";
import { groupBy, isRecord } from "../../util/lists.ts";

export const RETENTION_MS = 90 * DAY_MS;
const SAMPLED_KINDS: ChangeKind[] = ["unit", "oom", "account", "port"];
const MOST_PER_KIND = 200;
const MOST_PER_SUBJECT = 20;

/** What a sample found. It happened between `after` and `time`, which are equal where the moment is known. */
export interface ObservedChange {
  kind: ChangeKind;
  subject: string;
  action: string;
  message: string;
  after: number;
  time: number;
  /** How often it happened, for what repeats. */
  count?: number;
  /** How it ended, such as "and recovered". */
  outcome?: string;
}

export interface SampledEvent extends ObservedChange {
  /** When it was stored. No login before then can have shown it. */
  seen: number;
  /** The same moment by the record's monotonic clock, `ChangeRecord.tick`. */
  tick: number;
}

/** The time between two consecutive samples. */
export interface Span {
  after: number;
  time: number;
}

export function isObservedChange(value: unknown): value is ObservedChange {
  return (
    isRecord(value) &&
    SAMPLED_KINDS.some((kind) => kind === value.kind) &&
    [value.subject, value.action, value.message, value.outcome ?? ""].every(
      (text) => typeof text === "string",
    ) &&
    [value.after, value.time, value.count ?? 1].every(Number.isFinite)
  );
}

export function validEvents(value: unknown): SampledEvent[] {
  const isValid = (event: SampledEvent) =>
    isObservedChange(event) && [event.seen, event.tick].every(Number.isFinite);
  return Array.isArray(value) ? value.filter(isValid) : [];
}

/** Merges repeats into one event, which has the message of the last. */
export function mergeRepeats<Event extends ObservedChange>(repeats: Event[]): Event {
  return repeats.reduce((sum, next) => ({
    ...next,
    after: Math.min(sum.after, next.after),
    count: (sum.count ?? 1) + (next.count ?? 1),
  }));
}

function trimSubject(events: SampledEvent[]): SampledEvent[] {
  if (events.length <= MOST_PER_SUBJECT || events[0]?.count === undefined)
    return events.slice(-MOST_PER_SUBJECT);
  return [mergeRepeats(events.slice(0, 1 - MOST_PER_SUBJECT)), ...events.slice(1 - MOST_PER_SUBJECT)];
}

/** Each kind and each subject has its own limit, so a noisy one evicts only its own events. */
export function trimEvents(events: SampledEvent[], tick: number): SampledEvent[] {
  const inOrder = (a: SampledEvent, b: SampledEvent) => a.tick - b.tick;
  const recent = events.filter((event) => tick - event.tick <= RETENTION_MS);
  return [...groupBy(recent, ({ kind }) => kind).values()]
    .flatMap((ofKind) =>
      [...groupBy(ofKind, ({ subject }) => subject).values()]
        .flatMap(trimSubject)
        .sort(inOrder)
        .slice(-MOST_PER_KIND),
    )
    .sort(inOrder);
}
