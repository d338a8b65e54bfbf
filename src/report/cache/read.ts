import { resolve } from "node:path";
import { isJobRunning, startInBackground } from "../../host/background.ts";
import { sleep } from "../../host/deadline.ts";
import { digest } from "../../host/digest.ts";
import { describeError, Pending, refusalOf } from "../../host/errors.ts";
import { realFiles } from "../../host/files.ts";
import type { Host } from "../../host/host.ts";
import type { CacheTriggers, CollectContext, Collected, Collector } from "../../model/source.ts";
import { sharedOptionsOf } from "../../sections/section-options.ts";
import { type Attempt, type CacheEntry, errorOf, NO_TRIGGERS, readEntry, versionOf } from "./entry.ts";
import { Freshness, LONGEST_RETRY_MS } from "./freshness.ts";
import type { RefreshJob } from "./refresh.ts";

const POLL_MS = 5;
const IDLE_POLL_MS = 50;

/** Drops what no longer holds: what the host has since made false, and what a clock set back cannot date. */
function stillTrue(entry: CacheEntry, triggers: CacheTriggers, now: number): CacheEntry {
  const holds = (attempt: Attempt | null) =>
    attempt?.triggers.dropOnChange === triggers.dropOnChange && attempt.at <= now;
  const { key, result, failure } = entry;
  return { key, result: holds(result) ? result : null, failure: holds(failure) ? failure : null };
}

/** The file's name, and the key of its content: another build's data may have another shape. */
function placeOf(host: Host, subject: string, inputs: unknown): { name: string; key: string } {
  const { self, files, configSource } = host;
  const identity = JSON.stringify([
    self,
    files.root,
    configSource && resolve(configSource.path),
    subject,
    inputs,
  ]);
  const build = realFiles.stat(self.at(-1) ?? "")?.ctimeMs;
  return { name: `section-${digest(identity)}`, key: JSON.stringify([build, configSource?.flaw, identity]) };
}

/** A source's last result, at once. If that is old or missing, one background worker makes the next. */
export async function collectThroughCache<Options extends object, Data>(
  host: Host,
  source: string,
  collector: Collector<Options, Data>,
  options: Options,
  context: CollectContext,
  subject: string,
  isSecondTry = false,
): Promise<Collected<Data>> {
  const { cache_seconds, optional } = sharedOptionsOf(options);
  const triggers = collector.cacheTriggers?.(host, options) ?? NO_TRIGGERS;
  const { name, key } = placeOf(host, subject, collector.dependsOn?.(context.config));
  const file = `${host.cacheDirectory}/${name}`;
  const read = (): CacheEntry =>
    host.cacheDirectory ? readEntry(file, key) : { key, result: null, failure: null };
  const lifetime = cache_seconds * 1000;
  const freshness = new Freshness(lifetime, triggers.refreshOnChange, host.now);
  const { config } = context;

  const seen = read();
  let entry = stillTrue(seen, triggers, host.now());
  if (freshness.isDue(entry, config.waitsFor, context.now)) {
    const job: RefreshJob = {
      file,
      key,
      replaces: versionOf(seen),
      source,
      options,
      config,
      configSource: host.configSource,
    };
    try {
      await startInBackground(host, name, { task: "refresh", input: job }, context.allStarted());
    } catch (error) {
      if (!entry.result && optional) throw new Pending(`cannot be cached: ${describeError(error)}`);
      if (!entry.result) return { data: await collector.collect(host, options, context) };
    }
    const waits = config.waitsFor !== "none" && (config.waitsFor !== "required" || !optional);
    const needsMore = () =>
      !entry.result ||
      config.waitsFor === "sample" ||
      (config.waitsFor === "fresh" && !freshness.isFresh(entry.result));
    const before = versionOf(entry);
    while (waits && needsMore() && versionOf(entry) === before && !host.deadline.expired) {
      const hasEnded = !isJobRunning(host, name);
      await sleep(config.waitsFor === "sample" ? IDLE_POLL_MS : POLL_MS);
      entry = stillTrue(read(), triggers, host.now());
      if (!hasEnded || versionOf(entry) !== before) continue;
      // The worker has died. Waiting would only use up the deadline, so another gets one try.
      if (isSecondTry) break;
      return collectThroughCache(host, source, collector, options, context, subject, true);
    }
  }

  const { result, failure } = entry;
  if (!result) throw failure ? errorOf(failure) : new Pending("being checked in the background");
  const age = {
    collectedAt: result.at,
    isOld: !freshness.isFresh(result),
    isOverdue: host.now() - result.at > 2 * lifetime + LONGEST_RETRY_MS,
    failure: failure?.reason ?? null,
    ...(failure && refusalOf(errorOf(failure)) && { isRefused: true }),
  };
  return { data: result.data as Data, age };
}
