// A full disk is the very alert that must get out, and only once. So each write here has a second place to go.

import { digest } from "../host/digest.ts";
import { orNull, TimedOut } from "../host/errors.ts";
import { realFiles, writeAtomically } from "../host/files.ts";
import type { Host } from "../host/host.ts";
import { takeLock, writeState } from "../host/state-file.ts";
import {
  type AlertChange,
  NOTIFY_RECORD,
  type NotifyRecord,
  recordPlaces,
} from "../probes/services/notify-record.ts";
import { newsKey } from "./compare.ts";

type Format = typeof NOTIFY_RECORD;

const receiptPrefix = ({ name }: Format) => name.replace(/\.json$/, "-sent-");

/** The lock is held from reading the record to noting the delivery. Where no lock can be written, `work` goes ahead. */
export async function withRecordLock(host: Host, work: () => Promise<void>): Promise<void> {
  let lock: string | null = null;
  for (const place of recordPlaces(host).reverse())
    lock ??= await takeLock(host, `${place}/notify.lock`, `${place}/${NOTIFY_RECORD.name}`).catch((error) => {
      if (error instanceof TimedOut) throw error;
      return null;
    });
  try {
    await work();
  } finally {
    if (lock) realFiles.remove(lock);
  }
}

/** Writes the record to the first place that takes it. Returns the error if none does. */
export function saveRecord(host: Host, format: Format, record: NotifyRecord): unknown {
  let failure: unknown = null;
  record.serial++;
  for (const place of recordPlaces(host)) {
    try {
      writeState(place, format, record);
      return null;
    } catch (error) {
      failure ??= error;
    }
  }
  return failure;
}

const receiptOf = (host: Host, format: Format, news: AlertChange) =>
  `${host.cacheDirectory}/${receiptPrefix(format)}${digest(newsKey(news))}`;

/** The last resort is an empty file for each piece of news, which needs no free block. */
export function leaveReceipts(host: Host, format: Format, delivered: AlertChange[]): void {
  for (const news of delivered) orNull(() => writeAtomically(receiptOf(host, format, news), "", 0o600));
}

export function hasReceipt(host: Host, format: Format, news: AlertChange): boolean {
  return realFiles.exists(receiptOf(host, format, news));
}

export function dropReceipts({ cacheDirectory }: Host, format: Format): void {
  for (const name of realFiles.list(cacheDirectory ?? ""))
    if (name.startsWith(receiptPrefix(format))) realFiles.remove(`${cacheDirectory}/${name}`);
}
