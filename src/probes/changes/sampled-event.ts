import { type ChangeKind, IMPORTANCE, NEW_ON_LOCALHOST, SAMPLED_KINDS } from "../../model/change.ts";
import { DAY_MS } from "../../render/time.ts";
import { isRecord } from "../../util/lists.ts";

export const RETENTION_MS = 90 * DAY_MS;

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
  /** One of `IMPORTANCE`; `usual` if it is missing. */
  importance?: number;
  /** The ordinary user who can cause such events at will. Each has a share of the store. It is not published. */
  owner?: string;
  /**
   * What only root's `sysstatus changes` adds to the message, in brackets. It is not published. It is not for the
   * kinds account, port, unit and oom, whose fields an earlier release would publish.
   */
  privateDetail?: string;
}

export interface SampledEvent extends ObservedChange {
  /** When it was stored. No login before then can have shown it. */
  seen: number;
  /** The same moment by the record's monotonic clock, `ChangeRecord.tick`. */
  tick: number;
  /** What is published of `owner`. */
  isByUser?: boolean;
}

/** Why events may be missing. Any local user may read it. */
export interface Gap {
  /** The source that could not read everything, or the kind that lost events. */
  topic: string;
  reason: string;
  /** The last sample could not read the source at all. */
  isFailure?: boolean;
  /** A period that began before this time is affected. */
  seen: number;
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
    [value.subject, value.action, value.message, value.outcome ?? "", value.privateDetail ?? ""].every(
      (text) => typeof text === "string",
    ) &&
    [value.after, value.time, value.count ?? 1, value.importance ?? 0].every(Number.isFinite)
  );
}

/** An earlier release stored no importance, but its wordings tell. */
function withImportance(event: SampledEvent): SampledEvent {
  const { kind, importance, message } = event;
  if (importance !== undefined) return event;
  if (kind === "port")
    return { ...event, importance: message.includes(NEW_ON_LOCALHOST) ? IMPORTANCE.low : IMPORTANCE.high };
  return kind === "account" && message.includes(" uid 0")
    ? { ...event, importance: IMPORTANCE.newRoot }
    : event;
}

export function validEvents(value: unknown): SampledEvent[] {
  const isValid = (event: SampledEvent) =>
    isObservedChange(event) && [event.seen, event.tick].every(Number.isFinite);
  return Array.isArray(value) ? value.filter(isValid).map(withImportance) : [];
}

export function validGaps(value: unknown): Gap[] {
  const isValid = (gap: unknown) =>
    isRecord(gap) &&
    typeof gap.topic === "string" &&
    typeof gap.reason === "string" &&
    Number.isFinite(gap.seen);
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
