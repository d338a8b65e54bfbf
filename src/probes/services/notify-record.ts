// What `notify` remembers between samples. Samples are counted in place of time, so a wrong clock changes nothing.

import { digest } from "../../host/digest.ts";
import type { Host } from "../../host/host.ts";
import { readOnlyStateDirectory, stateDirectory } from "../../host/state-directory.ts";
import { readState, type StateFormat } from "../../host/state-file.ts";
import type { Severity } from "../../render/levels.ts";

/** An alert that the admin was told of, kept for a while after it has cleared. */
export interface NotifiedAlert {
  id: string;
  message: string;
  /** The severity that the admin was last notified of. */
  told: Severity;
  /** The sources that raised it, and what these could not check even then. */
  sources: string[];
  gaps: string[];
  /** For how many samples in a row it has been milder than `told`, or gone if that is "ok". */
  calm: number;
  /** How often it has come back after it improved, and whether it has improved since. */
  relapses: number;
  hasEased: boolean;
}

export interface AlertChange {
  id: string;
  change: "new" | "back" | "worse" | "cleared";
  severity: Severity;
  message: string;
  detail: string | null;
  next: string | null;
  /** When a sample found it, in milliseconds since the epoch. It is only shown. */
  time: number;
}

export interface NotifyRecord {
  /** Grows with each write, to tell the later of two copies. */
  serial: number;
  /** When the last sample began, in milliseconds since the epoch. */
  sampled: number;
  tracked: NotifiedAlert[];
  undelivered: AlertChange[];
  /** The deliveries that have failed in a row, and why the last one did. */
  failures: number;
  reason: string | null;
}

const isText = (value: unknown) => typeof value === "string";
const isTexts = (value: unknown) => Array.isArray(value) && value.every(isText);
const isSeverity = (value: unknown) => value === "ok" || value === "warning" || value === "critical";
const countOf = (value: unknown) => (Number.isSafeInteger(value) ? Number(value) : 0);

function validItems<Item>(list: unknown, isValid: (item: Item) => boolean): Item[] {
  return Array.isArray(list) ? list.filter((item) => item && isValid(item)) : [];
}

const isTracked = ({ id, message, told, sources, gaps, calm, relapses }: NotifiedAlert) =>
  isTexts([id, message]) &&
  isSeverity(told) &&
  [sources, gaps].every(isTexts) &&
  [calm, relapses].every(Number.isSafeInteger);

const isNews = ({ id, change, severity, message, detail, next, time }: AlertChange) =>
  isTexts([id, message, detail ?? "", next ?? ""]) &&
  ["new", "back", "worse", "cleared"].includes(change) &&
  isSeverity(severity) &&
  Number.isFinite(time);

export const NOTIFY_RECORD: StateFormat<NotifyRecord> = {
  name: "notify.json",
  version: 1,
  decode: ({ serial, sampled, tracked, undelivered, failures, reason }) => ({
    serial: countOf(serial),
    sampled: countOf(sampled),
    tracked: validItems(tracked, isTracked),
    undelivered: validItems(undelivered, isNews),
    failures: countOf(failures),
    reason: isText(reason) ? reason : null,
  }),
  encode: (record) => record,
};

export const RECORD_NAMES = /^notify[-.]/;

/** The record of a second config that notifies, which must not use up the news of the first. */
export function recordOfConfig(path: string): StateFormat<NotifyRecord> {
  return { ...NOTIFY_RECORD, name: `notify-${digest(path)}.json` };
}

/** The state directory, and then the cache directory, which stands in while the disk is full or read-only. */
export function recordPlaces(host: Host): string[] {
  const lasting = readOnlyStateDirectory(host) ?? stateDirectory(host);
  return [...new Set([lasting, host.cacheDirectory])].filter((place) => place !== null);
}

export function readNotifyRecord(host: Host, format = NOTIFY_RECORD): NotifyRecord {
  const copies = recordPlaces(host).map((place) => {
    const record = readState(place, format);
    if (record) return record;
    throw new Error(`${place}/${format.name} was written by a later release of sysstatus`);
  });
  return copies.sort((a, b) => b.serial - a.serial)[0] ?? NOTIFY_RECORD.decode({});
}
