import type { Config, LayoutEntry } from "../config/config.ts";
import { ALERTS } from "../config/layout.ts";
import { elapsedMs, nextTurn } from "../host/deadline.ts";
import { Absent, describeError, Pending, TimedOut } from "../host/errors.ts";
import type { Host } from "../host/host.ts";
import type { Verdict } from "../model/finding.ts";
import type { CollectContext } from "../model/source.ts";
import { gatherWithAge } from "../sections/gather.ts";
import { sectionNamed } from "../sections/index.ts";
import { sharedOptionsOf } from "../sections/section-options.ts";
import type { Outcome, SectionResult } from "./report.ts";
import { judge } from "./verdict.ts";

/** At the deadline every wait ends. Sections get this long to hand in what they have by then. */
const GRACE_MS = 40;

function failedOutcome(error: unknown): Outcome {
  const cause = error instanceof Absent ? "absent" : error instanceof Pending ? "pending" : null;
  const isLate = error instanceof TimedOut || error instanceof Pending;
  return { status: isLate ? "timeout" : "unavailable", reason: describeError(error), cause, data: null };
}

function watchedEntries({ layout, unshown }: Config): LayoutEntry[] {
  return [...layout, ...unshown].filter(({ section }) => sectionNamed(section).loadAlerts);
}

/** One pass over the machine under one deadline. A section that fails or is late costs no other. */
export class Collection implements CollectContext {
  readonly display;
  readonly now;
  private readonly results = new Map<LayoutEntry, Promise<SectionResult>>();
  private lastTurn = Promise.resolve();

  constructor(
    private readonly host: Host,
    readonly config: Config,
  ) {
    this.display = config.display;
    this.now = host.now();
  }

  readonly templates = () =>
    this.host.once("templates", async () => {
      const { World } = await import("../fields/world.ts");
      return new World(this.host, this.config, this);
    });

  async verdict(checks: LayoutEntry[], options: { ignore: string[] }): Promise<Verdict> {
    const entries = [...watchedEntries(this.config), ...checks];
    const results = await Promise.all(entries.map((entry) => this.resultOf(entry)));
    return judge(results, this, options.ignore);
  }

  /** Starts the layout's sections side by side. */
  start(): Promise<SectionResult>[] {
    const { layout } = this.config;
    for (const entry of layout) if (sectionNamed(entry.section).startsFirst) this.resultOf(entry);
    return layout.map(async (entry) => this.formatted(await this.resultOf(entry)));
  }

  private resultOf(entry: LayoutEntry): Promise<SectionResult> {
    const result = this.results.get(entry) ?? this.collect(entry);
    this.results.set(entry, result);
    return result;
  }

  private async collect(entry: LayoutEntry): Promise<SectionResult> {
    // A turn of the event loop each lets earlier sections send their questions while later ones work.
    this.lastTurn = this.lastTurn.then(nextTurn);
    await this.lastTurn;
    const start = elapsedMs();
    // The alerts wait for the other sections' grace to end.
    const outcome = await this.inTime(entry.section === ALERTS ? 1.5 * GRACE_MS : GRACE_MS, async () => ({
      status: "ok",
      ...(await gatherWithAge(this.host, sectionNamed(entry.section), entry.options, this)),
    }));
    return {
      ...entry,
      ...outcome,
      isShown: this.config.layout.includes(entry),
      milliseconds: elapsedMs() - start,
    };
  }

  /** Templates can run commands and ask for the verdict, so they come after the data, under the same deadline. */
  private async formatted(result: SectionResult): Promise<SectionResult> {
    const { options, data } = result;
    const section = sectionNamed(result.section);
    if (result.status !== "ok" || !(sharedOptionsOf(options).format || section.hasTemplates?.(options)))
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
