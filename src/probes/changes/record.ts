import type { Host } from "../../host/host.ts";
import { stateDirectory } from "../../host/state-directory.ts";
import { readState, type StateFormat } from "../../host/state-file.ts";
import { isRecord } from "../../util/lists.ts";
import type { Accounts } from "./accounts.ts";
import type { Ports } from "./ports.ts";
import { isObservedChange, type ObservedChange } from "./sampled-event.ts";
import { TIMELINE, type Timeline } from "./store.ts";
import { type StoredInventory, validInventory } from "./stored-inventory.ts";

/** When a source was last read, and the latest time that the clock has shown at any reading. */
export type Cursor = [last: number, latest: number];

/** The snapshot and its events are one file, so that a killed sample cannot leave them out of step. */
export interface ChangeRecord extends Timeline {
  /** The record's own clock, in milliseconds. It never goes back, and a sample adds a day at most. */
  tick: number;
  cursors: Partial<Record<string, Cursor>>;
  accounts: Accounts | null;
  /** It is kept even with the section off. A release that does not know it drops it, and reads the rest. */
  inventory: StoredInventory;
  ports: Ports | null;
  /** The failures of units that have not recovered yet. */
  held: ObservedChange[];
  /** That of each `ChangeSource`, which validates its own. */
  snapshots: Record<string, unknown>;
}

const isPair = (value: unknown) => Array.isArray(value) && value.length === 2 && value.every(Number.isFinite);
const isTable = (value: unknown, isEntry: (entry: unknown) => boolean) =>
  isRecord(value) && Object.values(value).every(isEntry);
const isAccounts = (value: unknown): value is Accounts =>
  isTable(value, (account) => isRecord(account) && Array.isArray(account.rights));
const isPorts = (value: unknown): value is Ports =>
  isRecord(value) && isTable(value.known, Number.isFinite) && isRecord(value.fresh);
const isCursors = (value: unknown): value is ChangeRecord["cursors"] => isTable(value, isPair);

/** A part that is damaged starts again, as at a first sample. */
export const CHANGE_RECORD: StateFormat<ChangeRecord> = {
  name: "change-record.json",
  version: 1,
  decode: (fields) => ({
    ...TIMELINE.decode(fields),
    tick: Number.isFinite(fields.tick) ? Number(fields.tick) : 0,
    cursors: isCursors(fields.cursors) ? fields.cursors : {},
    accounts: isAccounts(fields.accounts) ? fields.accounts : null,
    inventory: validInventory(fields.inventory),
    ports: isPorts(fields.ports) ? fields.ports : null,
    held: Array.isArray(fields.held) ? fields.held.filter(isObservedChange) : [],
    snapshots: isRecord(fields.snapshots) ? fields.snapshots : {},
  }),
  encode: (record) => record,
};

/** What any user may be shown. An event that is dated in the future gets its date from the record's own clock. */
export function timelineOf({ sampled, events, disks, gaps, tick }: ChangeRecord): Timeline {
  const now = sampled ?? 0;
  const dated = events.map(({ owner, privateDetail: _, ...event }) => {
    const shift = event.seen > now ? now - (tick - event.tick) - event.seen : 0;
    const [time, seen] = [event.time + shift, event.seen + shift];
    return {
      ...event,
      ...(owner !== undefined && { isByUser: true }),
      after: event.after > now ? event.after + shift : Math.min(event.after, time),
      time,
      seen,
    };
  });
  return { sampled, events: dated, gaps, disks: disks.filter(({ size }) => size !== null) };
}

/** The timeline for the record's owner, whose messages have their private details. Null if there is no record. */
export function privateTimeline(host: Host): Timeline | null {
  const directory = stateDirectory(host);
  const record = directory === null ? null : readState(directory, CHANGE_RECORD);
  if (!record?.sampled) return null;
  const events = record.events.map((event) =>
    event.privateDetail ? { ...event, message: `${event.message} (${event.privateDetail})` } : event,
  );
  return timelineOf({ ...record, events });
}
