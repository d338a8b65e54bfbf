import type { Config, LayoutEntry } from "../config/config.ts";
import { elapsedMs, nextTurn } from "../host/deadline.ts";
import { describeError, TimedOut } from "../host/errors.ts";
import type { Host } from "../host/host.ts";
import { gather } from "../sections/gather.ts";
import { sectionNamed } from "../sections/index.ts";
import type { CollectContext } from "../sections/section.ts";
import { sharedOptionsOf } from "../sections/shared-options.ts";
import type { Outcome, Report, SectionResult } from "./report.ts";
import { judge } from "./verdict.ts";

/** At the deadline every wait ends. Sections get this long to hand in what they have by then. */
const GRACE_MS = 40;

export function collectContext(host: Host, config: Config) {
  const templates = () =>
    host.once("templates", async () => new (await import("../fields/world.ts")).World(host, config, context));
  const context: CollectContext = { display: config.display, now: host.now(), templates };
  return { ...context, templates };
}

async function attempt(
  host: Host,
  { section: name, options }: LayoutEntry,
  context: CollectContext,
): Promise<Outcome> {
  try {
    const section = sectionNamed(name);
    const data = await gather(host, section, options, context);
    const isFormatted = sharedOptionsOf(options).format !== "" || section.hasTemplates?.(options);
    const { fields } = (isFormatted && (await section.loadFields?.())) || {};
    // Templates can read fields and run commands, so they too are evaluated under the deadline.
    return {
      status: "ok",
      data,
      formatted: await fields?.format(data, { ...context, options }, await context.templates()),
    };
  } catch (error) {
    return {
      status: error instanceof TimedOut ? "timeout" : "unavailable",
      reason: describeError(error),
      data: null,
    };
  }
}

/** Starts the layout's sections side by side. One that fails or is late costs no other. */
export function startSections(host: Host, config: Config): Promise<SectionResult>[] {
  const context = collectContext(host, config);
  const tooLate = new Promise<Outcome>((resolve) => {
    const outcome: Outcome = { status: "timeout", reason: "no answer in time", data: null };
    host.deadline.onExpiry(() => setTimeout(resolve, GRACE_MS, outcome));
  });
  return config.layout.map(async (entry) => {
    // A turn of its own keeps one section's work out of another's time.
    await nextTurn();
    const start = elapsedMs();
    const outcome = await Promise.race([attempt(host, entry, context), tooLate]);
    return { ...entry, ...outcome, milliseconds: elapsedMs() - start };
  });
}

export async function collectReport(
  host: Host,
  config: Config,
  started = startSections(host, config),
): Promise<Report> {
  const generatedAt = host.now();
  const results = await Promise.all(started);
  return { generatedAt, results, ...(await judge(results, { display: config.display, now: generatedAt })) };
}
