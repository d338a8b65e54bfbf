import type { LayoutEntry } from "../config/config.ts";
import type { DisplayOptions } from "../config/display-options.ts";
import { elapsedMs, nextTurn } from "../host/deadline.ts";
import { describeError, TimedOut } from "../host/errors.ts";
import type { Host } from "../host/host.ts";
import { sectionNamed } from "../sections/index.ts";
import type { Outcome, Report, SectionResult } from "./report.ts";
import { judge } from "./verdict.ts";

/** At the deadline every wait ends. Sections get this long to hand in what they have by then. */
const GRACE_MS = 40;

async function attempt(host: Host, { section, options }: LayoutEntry): Promise<Outcome> {
  try {
    const { collect } = await sectionNamed(section).loadCollect();
    return { status: "ok", data: await collect(host, options) };
  } catch (error) {
    return {
      status: error instanceof TimedOut ? "timeout" : "unavailable",
      reason: describeError(error),
      data: null,
    };
  }
}

/** Runs the sections side by side. One that fails or is late costs no other. */
export async function collectReport(
  host: Host,
  layout: LayoutEntry[],
  display: DisplayOptions,
): Promise<Report> {
  const generatedAt = host.now();
  let stopWatching = () => {};
  const tooLate = new Promise<Outcome>((resolve) => {
    const outcome: Outcome = { status: "timeout", reason: "no answer in time", data: null };
    stopWatching = host.deadline.onExpiry(() => setTimeout(resolve, GRACE_MS, outcome));
  });
  const results = await Promise.all(
    layout.map(async (entry): Promise<SectionResult> => {
      // A turn of its own keeps one section's work out of another's time.
      await nextTurn();
      const start = elapsedMs();
      const outcome = await Promise.race([attempt(host, entry), tooLate]);
      return { ...entry, ...outcome, milliseconds: elapsedMs() - start };
    }),
  );
  stopWatching();
  return { generatedAt, results, ...(await judge(results, { display, now: generatedAt })) };
}
