import type { Config, LayoutEntry } from "../config/config.ts";
import { ALERTS } from "../config/layout.ts";
import { elapsedMs, yieldToEventLoop } from "../host/deadline.ts";
import { TimedOut } from "../host/errors.ts";
import type { Host } from "../host/host.ts";
import type { Verdict } from "../model/finding.ts";
import type { CollectContext, Collected, Collector, Source } from "../model/source.ts";
import type { AlertsOptions } from "../sections/alerts/options.ts";
import { sectionNamed } from "../sections/index.ts";
import { sharedOptionsOf } from "../sections/section-options.ts";
import { failedOutcome, type Outcome, type SectionResult } from "./report.ts";
import { runChecks, runOwnChecks } from "./run-checks.ts";
import { readSampledChecks } from "./sampled/read.ts";
import { afterSnoozes, judge, type Reading, readingsOf } from "./verdict.ts";

/** At the deadline every wait ends. Sections get this long to hand in what they have by then. */
const GRACE_MS = 40;

/** Options that change how data is shown or kept, and not the data. */
const NOT_COLLECTED_BY = { title: null, format: null, max_rows: null, optional: null, cache_seconds: null };

/** One pass over the machine under one deadline. A source that fails or is late costs no other. */
export class Collection implements CollectContext {
  readonly display;
  readonly now;
  private readonly results = new Map<LayoutEntry, Promise<SectionResult>>();
  private lastSlot = Promise.resolve();

  constructor(
    readonly host: Host,
    readonly config: Config,
  ) {
    this.display = config.display;
    this.now = host.now();
  }

  readonly templates = () =>
    this.host.once("templates", async () => {
      const { FieldScope } = await import("../fields/field-scope.ts");
      return new FieldScope(this.host, this.config, this);
    });

  /** Starts the layout's sections side by side. */
  start(): Promise<SectionResult>[] {
    const { layout } = this.config;
    // They start together, so that those which read one program's output all ask before it answers.
    for (const entry of layout)
      if (sectionNamed(entry.section, entry.options).startsFirst) this.resultOf(entry, Promise.resolve());
    return layout.map(async (entry) => this.formatted(await this.resultOf(entry)));
  }

  /** The verdict, for a layout that does not show it. */
  unshownVerdict(): Promise<SectionResult> {
    return this.resultOf({ section: ALERTS, options: this.config.sections[ALERTS] ?? {} });
  }

  async allStarted(): Promise<void> {
    for (let awaited: unknown; awaited !== this.lastSlot; await yieldToEventLoop()) {
      awaited = this.lastSlot;
      await awaited;
    }
  }

  read<Options extends object, Data>(
    source: Source<Options, Data>,
    options: Options,
  ): Promise<Collected<Data>> {
    const { host } = this;
    const subject = `${source.name} ${JSON.stringify({ ...options, ...NOT_COLLECTED_BY })}`;
    const { cache_seconds, optional } = sharedOptionsOf(options);
    const key = `${subject} ${cache_seconds} ${optional}`;
    return host.once(key, async () => {
      const collector = await this.collectorOf(source);
      const collect = async (): Promise<Collected<Data>> =>
        cache_seconds > 0
          ? (await import("./cache/read.ts")).collectThroughCache(
              host,
              source.name,
              collector,
              options,
              this,
              subject,
            )
          : { data: await collector.collect(host, options, this) };
      const { refresh = "other" } = collector;
      const collected = await (refresh === "parts" ? collect() : host.frames.recent(refresh, key, collect));
      if (source.loadCollect) return collected;
      return { ...collected, data: (await afterSnoozes(host, collected.data as Verdict)) as Data };
    });
  }

  async collectorOf<Options, Data>({
    loadCollect,
  }: Source<Options, Data>): Promise<Collector<Options, Data>> {
    return (
      loadCollect?.() ?? (this.verdictCollector as Collector<unknown, unknown> as Collector<Options, Data>)
    );
  }

  async watched<Data, Options>(name: string): Promise<(Collected<Data> & { options: Options })[]> {
    const results = await this.watchedResults(({ section }) => section === name);
    return results.filter(({ status }) => status === "ok") as unknown as (Collected<Data> & {
      options: Options;
    })[];
  }

  /** The verdict is a source like any other, so that fields can name it and the cache can hold it. */
  private readonly verdictCollector: Collector<AlertsOptions, Verdict> = {
    refresh: "parts",
    dependsOn: ({ layout, unshown, checks }) => [
      checks,
      ...[...layout, ...unshown]
        .map((entry) => JSON.stringify({ ...entry.options, optional: null, section: entry.section }))
        .sort(),
    ],
    collect: async (_, options) => this.verdictOn(await this.readings(options), options),
  };

  /** What every watched section and every check has found. */
  async readings(options: AlertsOptions): Promise<Reading[]> {
    const [results, checks, sampled, own] = await Promise.all([
      this.watchedResults(({ section, options }) => sectionNamed(section, options).loadAlerts),
      runChecks(this, options),
      readSampledChecks(this, options),
      runOwnChecks(this),
    ]);
    return this.withPublished([...(await readingsOf(results)), ...checks, ...sampled, ...own], options);
  }

  async verdictOn(readings: Reading[], { ignore }: AlertsOptions): Promise<Verdict> {
    const verdict = await judge(readings, this, ignore);
    let { alerts } = verdict;
    for (const addDetails of new Set(readings.flatMap(({ rules }) => rules.addDetails ?? [])))
      alerts = await addDetails(alerts, this.host, this);
    return { ...verdict, alerts };
  }

  private async withPublished(readings: Reading[], options: AlertsOptions): Promise<Reading[]> {
    if (this.host.uid === 0) return readings;
    return (await import("./published-alerts.ts")).withPublishedAlerts(this.host, readings, options, this);
  }

  private watchedResults(isWanted: (entry: LayoutEntry) => unknown): Promise<SectionResult[]> {
    const { layout, unshown } = this.config;
    return Promise.all([...layout, ...unshown].filter(isWanted).map((entry) => this.resultOf(entry)));
  }

  private resultOf(entry: LayoutEntry, slot?: Promise<void>): Promise<SectionResult> {
    const result =
      this.results.get(entry) ??
      (slot ?? this.nextStartSlot())
        .then(() => this.outcomeOf(sectionNamed(entry.section, entry.options), entry.options))
        .then((outcome) => ({
          ...entry,
          ...outcome,
          isShown: this.config.layout.includes(entry),
        }));
    this.results.set(entry, result);
    return result;
  }

  /** Yielding to the event loop before each source lets earlier sources send their questions while later ones work. */
  nextStartSlot(): Promise<void> {
    this.lastSlot = this.lastSlot.then(yieldToEventLoop);
    return this.lastSlot;
  }

  async outcomeOf(source: Source, options: object): Promise<Outcome & { milliseconds: number }> {
    const start = elapsedMs();
    // The verdict waits for the others' grace to end.
    const outcome = await this.inTime(source.loadCollect ? GRACE_MS : 1.5 * GRACE_MS, async () => ({
      status: "ok",
      ...(await this.read(source, options)),
    }));
    return { ...outcome, milliseconds: elapsedMs() - start };
  }

  /** Templates can run commands and ask for the verdict, so they come after the data, under the same deadline. */
  private async formatted(result: SectionResult): Promise<SectionResult> {
    const { options, data } = result;
    const section = sectionNamed(result.section, result.options);
    if (result.status !== "ok") return result;
    if (!sharedOptionsOf(options).format && !(await section.loadView()).hasTemplates?.(options))
      return result;
    const start = elapsedMs();
    const outcome = await this.inTime(2 * GRACE_MS, async () => {
      const { fields } = (await section.loadFields?.()) ?? {};
      const context = { display: this.display, now: this.now, options };
      return { ...result, formatted: await fields?.format(data, context, await this.templates()) };
    });
    return { ...result, ...outcome, milliseconds: result.milliseconds + elapsedMs() - start };
  }

  private inTime(graceMs: number, work: () => Promise<Outcome>): Promise<Outcome> {
    const tooLate = new Promise<Outcome>((resolve) =>
      this.host.deadline.onExpiry(() =>
        setTimeout(() => resolve(failedOutcome(new TimedOut("no answer in time"))), graceMs),
      ),
    );
    return Promise.race([work().catch(failedOutcome), tooLate]);
  }
}
