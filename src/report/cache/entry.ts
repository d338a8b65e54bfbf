import { Absent, describeError, NeedsRoot, orNull, TimedOut } from "../../host/errors.ts";
import { realFiles } from "../../host/files.ts";
import type { CacheTriggers } from "../../model/source.ts";

/** The classes of error that keep their type in the cache. A subclass comes before its parent. */
const ERRORS = { "needs-root": NeedsRoot, absent: Absent, timeout: TimedOut, other: Error };

export interface Failure {
  kind: keyof typeof ERRORS;
  reason: string;
}

export interface Attempt {
  /** Milliseconds since the epoch. */
  at: number;
  triggers: CacheTriggers;
  /** Made for `sysstatus sample`, whose next run will renew it. */
  isSampled?: boolean;
}

/** One section's cache file. A refresh that fails keeps the result before it. */
export interface CacheEntry {
  /** What was collected, and by which build. An entry under any other key is ignored. */
  key: string;
  result: (Attempt & { data: unknown }) | null;
  failure: (Attempt & Failure) | null;
}

export const NO_TRIGGERS: CacheTriggers = { dropOnChange: "", refreshOnChange: "" };

function isAttempt(value: Attempt | null): boolean {
  return value === null || (Number.isFinite(value.at) && typeof value.triggers.dropOnChange === "string");
}

export function readEntry(file: string, key: string): CacheEntry {
  const stored = orNull(() => {
    const entry: CacheEntry = JSON.parse(realFiles.read(file) ?? "null");
    return entry?.key === key && isAttempt(entry.result) && isAttempt(entry.failure) ? entry : null;
  });
  return stored ?? { key, result: null, failure: null };
}

export function versionOf({ result, failure }: CacheEntry): string {
  return `${result?.at} ${failure?.at}`;
}

export function failureOf(error: unknown): Failure {
  const kinds = Object.keys(ERRORS) as Failure["kind"][];
  const kind = kinds.find((each) => error instanceof ERRORS[each]) ?? "other";
  return { kind, reason: describeError(error) };
}

export function errorOf({ kind, reason }: Failure): Error {
  return new ERRORS[kind](reason);
}
