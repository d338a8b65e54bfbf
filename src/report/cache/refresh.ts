import type { Config } from "../../config/config.ts";
import { Absent } from "../../host/errors.ts";
import { writeAtomically } from "../../host/files.ts";
import type { ConfigSource, Host } from "../../host/host.ts";
import type { CollectContext, Collector } from "../../model/source.ts";
import { type CacheEntry, failureOf, NO_TRIGGERS, readEntry, versionOf } from "./entry.ts";

export interface RefreshJob {
  file: string;
  key: string;
  /** The entry that was found wanting. If it has changed, another refresh has just finished. */
  replaces: string;
  source: string;
  options: object;
  config: Config;
  configSource: ConfigSource | null;
}

/** What the background worker does: collects one source, and stores the result or the reason why not. */
export async function refresh(
  host: Host,
  collector: Collector<object, unknown>,
  job: RefreshJob,
  context: CollectContext,
) {
  const { file, key, options } = job;
  const previous = readEntry(file, key);
  if (versionOf(previous) !== job.replaces) return;
  // Taken first, so that a change made meanwhile outdates the result.
  let triggers = NO_TRIGGERS;
  const attempt = () => ({ at: host.now(), triggers, isSampled: job.config.waitsFor === "sample" });
  let entry: CacheEntry;
  try {
    triggers = collector.cacheTriggers?.(host, options) ?? NO_TRIGGERS;
    const data = await collector.collect(host, options, context);
    entry = { key, result: { ...attempt(), data }, failure: null };
  } catch (error) {
    const failure = { ...attempt(), ...failureOf(error) };
    entry = { key, result: error instanceof Absent ? null : previous.result, failure };
  }
  writeAtomically(file, JSON.stringify(entry), 0o600);
}
