import type { Config } from "../config/config.ts";
import { ALERTS } from "../config/layout.ts";
import type { Host } from "../host/host.ts";
import type { Verdict } from "../model/finding.ts";
import { Collection } from "./collection.ts";
import { isLeftOut, type Report, showsVerdict } from "./report.ts";
import { runOwnChecks } from "./run-checks.ts";
import { afterSnoozes, ageGaps, judge, readingsOf } from "./verdict.ts";

/**
 * A banner without the alerts section has no use for a verdict, so `needsVerdict` can spare it that work.
 * Its verdict is that of its sections and of the config's own checks.
 */
export async function collectReport(
  host: Host,
  config: Config,
  started = new Collection(host, config).start(),
  needsVerdict = true,
): Promise<Report> {
  const generatedAt = host.now();
  const runsOwnChecks = needsVerdict && !config.isExcerpt && !config.layout.some(showsVerdict);
  const [all, own] = await Promise.all([
    Promise.all(started),
    runsOwnChecks ? runOwnChecks(new Collection(host, config)) : [],
  ]);
  const results = all.filter((result) => !isLeftOut(result));
  const shown = results.find(showsVerdict);
  if (shown?.status === "ok") {
    const verdict = shown.data as Verdict;
    return { generatedAt, results, ...verdict, gaps: [...verdict.gaps, ...ageGaps(shown, generatedAt)] };
  }
  const judged = await judge([...(await readingsOf(needsVerdict ? results : [])), ...own], {
    display: config.display,
    now: generatedAt,
  });
  const verdict = await afterSnoozes(host, judged);
  const lost = shown ? [{ section: shown.section, reason: shown.reason, isShown: true }] : [];
  return { generatedAt, results, ...verdict, gaps: [...lost, ...verdict.gaps] };
}

/** The report with every check's findings, even if the layout has no alerts. Only `"alerts": null` leaves them out. */
export async function collectWholeReport(host: Host, config: Config): Promise<Report> {
  const collection = new Collection(host, config);
  const started = collection.start();
  if (config.layout.some(showsVerdict) || config.off.includes(ALERTS))
    return collectReport(host, config, started);
  const report = await collectReport(host, config, [...started, collection.unshownVerdict()]);
  return { ...report, results: report.results.filter((result) => !showsVerdict(result)) };
}

/** The whole report for whoever asks for the verdict by name, which `"alerts": null` must not make look healthy. */
export function collectVerdictReport(host: Host, config: Config): Promise<Report> {
  return collectWholeReport(host, { ...config, off: config.off.filter((name) => name !== ALERTS) });
}
