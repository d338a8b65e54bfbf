import type { Config } from "../config/config.ts";
import { describeError } from "../host/errors.ts";
import type { Host } from "../host/host.ts";
import { NOTIFY_RECORD, readNotifyRecord } from "../probes/services/notify-record.ts";
import { compare } from "./compare.ts";
import { deliver, hostnameOf } from "./deliver.ts";
import { messageOf, trialMessage } from "./message.ts";
import { observe } from "./observe.ts";
import { dropReceipts, hasReceipt, leaveReceipts, saveRecord, withRecordLock } from "./store.ts";

/** Time for another sample to save its record, beyond its command's own limit. */
const LOCK_SLACK_MS = 10_000;

/** Tells the admin what has changed since the last sample, and what could not be delivered before. */
export async function notify(
  host: Host,
  config: Config,
  began: number,
  format = NOTIFY_RECORD,
): Promise<void> {
  const options = config.notify;
  if (!options) return;
  const seen = await observe(host, config);
  host.resetDeadline(options.timeout_seconds * 1000 + LOCK_SLACK_MS);
  await withRecordLock(host, async () => {
    const before = readNotifyRecord(host, format);
    // A sample that began while this one ran has seen a later state.
    if (began < before.sampled && before.sampled <= host.now()) return;
    const record = { ...compare(before, seen), sampled: began };
    const news = record.undelivered.filter((each) => !hasReceipt(host, format, each));
    if (news.length > 0) {
      // Saved first, so that a kill or a power cut repeats a message rather than loses it.
      saveRecord(host, format, record);
      try {
        await deliver(host, options, messageOf(hostnameOf(host), news, record.tracked, seen.time));
      } catch (error) {
        saveRecord(host, format, { ...record, failures: record.failures + 1, reason: describeError(error) });
        throw error;
      }
    }
    const failure = saveRecord(host, format, { ...record, undelivered: [], failures: 0, reason: null });
    if (!failure) return dropReceipts(host, format);
    leaveReceipts(host, format, news);
    throw new Error(`what was delivered cannot be stored: ${describeError(failure)}`);
  });
}

/** Leaves the record alone, so that no real news is used up. */
export async function sendTrial(host: Host, { notify: options }: Config): Promise<void> {
  if (!options) throw new Error('the config has no command to try; add "notify": {"run": "COMMAND"}');
  await deliver(host, options, trialMessage(hostnameOf(host))).catch((error) => {
    throw new Error(`cannot notify: ${describeError(error)}`);
  });
}
