// What the record keeps of its events, and how it admits to the rest.

import { firstOfEach, groupBy } from "../../util/lists.ts";
import { fairShare } from "./item.ts";
import { type Gap, mergeRepeats, RETENTION_MS, type SampledEvent } from "./sampled-event.ts";

/** These limits are for each kind. Users have their own, so they cannot evict the system's events. */
const MOST_OF_SYSTEM = 200;
const MOST_OF_USERS = { each: 20, total: 100 };
const MOST_PER_SUBJECT = 20;
const MOST_GAPS_PER_TOPIC = 5;

/** The most important first, and then the newest. */
function byWorth(oldestFirst: SampledEvent[]): SampledEvent[] {
  return oldestFirst
    .toReversed()
    .sort((a, b) => (b.importance ?? 0) - (a.importance ?? 0) || b.tick - a.tick);
}

const bySubject = (events: SampledEvent[]) => [
  ...groupBy(events, ({ kind, owner, subject }) => `${kind} ${owner} ${subject}`).values(),
];

function withOldRepeatsMerged(events: SampledEvent[]): SampledEvent[] {
  if (events.length <= MOST_PER_SUBJECT || events.some(({ count }) => count === undefined)) return events;
  return [mergeRepeats(events.slice(0, 1 - MOST_PER_SUBJECT)), ...events.slice(1 - MOST_PER_SUBJECT)];
}

function keptOfKind(events: SampledEvent[]): SampledEvent[] {
  const allowed = new Set(bySubject(events).flatMap((own) => byWorth(own).slice(0, MOST_PER_SUBJECT)));
  const ranked = byWorth(events.filter((event) => allowed.has(event)));
  const ofUsers = ranked.filter(({ owner }) => owner !== undefined);
  return [
    ...ranked.filter(({ owner }) => owner === undefined).slice(0, MOST_OF_SYSTEM),
    ...fairShare(ofUsers, ({ owner }) => owner, MOST_OF_USERS),
  ];
}

/** A noisy kind, user or subject evicts only its own events, and the least important of those first. */
export function trimEvents(all: SampledEvent[], tick: number): { events: SampledEvent[]; gaps: Gap[] } {
  const recent = bySubject(all.filter((event) => tick - event.tick <= RETENTION_MS))
    .flatMap(withOldRepeatsMerged)
    .sort((a, b) => a.tick - b.tick);
  const kept = new Set([...groupBy(recent, ({ kind }) => kind).values()].flatMap(keptOfKind));
  const dropped = recent.filter((event) => !kept.has(event)).reverse();
  return {
    events: recent.filter((event) => kept.has(event)),
    gaps: firstOfEach(dropped, ({ kind }) => kind).map(({ kind, seen }) => ({
      topic: `${kind} events`,
      reason: `there were too many ${kind} events to keep them all`,
      seen,
    })),
  };
}

/** Each reason once, with its latest time. */
export function trimGaps(gaps: Gap[], now: number): Gap[] {
  const newestFirst = gaps
    .map((gap) => ({ ...gap, seen: Math.min(gap.seen, now) }))
    .sort((a, b) => b.seen - a.seen);
  const topics = groupBy(
    firstOfEach(newestFirst, ({ reason }) => reason),
    ({ topic }) => topic,
  );
  return [...topics.values()].flatMap((own) => own.slice(0, MOST_GAPS_PER_TOPIC));
}
