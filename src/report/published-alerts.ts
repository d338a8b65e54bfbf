import type { Config } from "../config/config.ts";
import type { Host } from "../host/host.ts";
import type { Alert, Gap } from "../model/finding.ts";
import { subjectOf } from "../model/kinds.ts";
import type { ViewContext } from "../model/source.ts";
import { readPublishedAlerts } from "../probes/published-alerts.ts";
import { formatAge } from "../render/time.ts";
import { groupBy } from "../util/lists.ts";
import { shellWord } from "../util/shell.ts";
import { isRefused, judgeOne, type Reading, sourceOf } from "./verdict.ts";

/** A user's cache ends with the last logout, so a slow check may never get beyond this. */
function isPending(reading: Reading): boolean {
  if (reading.status !== "ok") return reading.cause === "pending";
  return "fallback" in reading.rules && !reading.age;
}

/** Whether one reading of the user's could not have found root's alert about `subject`. */
function mayOverlook(subject: string, reading: Reading, gaps: Gap[]): boolean {
  if (isPending(reading) || isRefused(reading)) return true;
  if (reading.status !== "ok") return reading.cause === "absent";
  const { rules, data } = reading;
  return rules.mayOverlook?.(data, subject) ?? gaps.some((gap) => gap.isRefused);
}

function asReading(alerts: Alert[], source: string, section: string): Reading {
  const outcome = { status: "ok", data: null, isShown: false, milliseconds: 0 } as const;
  return { ...outcome, section, source, options: {}, rules: { alerts: () => alerts } };
}

/**
 * Fills in what an ordinary user may not check with what root's last sample found. Whatever the user can check stands,
 * since it is newer. `switches` are the user's options of the alerts section.
 */
export function withPublishedAlerts(
  host: Host,
  own: Reading[],
  switches: object,
  context: ViewContext & { config: Config },
): Reading[] {
  const published = readPublishedAlerts(host);
  if (!published) return own;
  const judged = own.map((reading) => ({ reading, ...judgeOne(reading, context) }));
  const found = new Set(judged.flatMap(({ alerts }) => alerts.map(({ id }) => id)));
  const off = [...context.config.off, ...Object.entries(switches).flatMap(([name, is]) => (is ? [] : name))];

  const isHiddenFromUser = ({ source = "", id, section }: Alert) => {
    const uses = judged.filter(({ reading }) => sourceOf(reading) === source);
    if (found.has(id)) return false;
    if (uses.length === 0) return ![source, section].some((name) => off.includes(name));
    return uses.every(({ reading, gaps }) => mayOverlook(subjectOf(id), reading, gaps));
  };
  const isCoveredByRoot = (reading: Reading) =>
    reading.status !== "ok" &&
    (isRefused(reading) || isPending(reading)) &&
    published.checked.includes(sourceOf(reading));
  const seen = `root's sample, ${formatAge(published.time, context.now)}`;
  const added = published.alerts.filter(isHiddenFromUser).map((alert) => ({
    ...alert,
    isFromRootSample: true,
    detail: alert.detail ? `${alert.detail} (${seen})` : seen,
    next: `sudo sysstatus why ${shellWord(alert.id)}`,
  }));
  return [
    ...own.filter((reading) => !isCoveredByRoot(reading)),
    ...[...groupBy(added, ({ source }) => source)].map(([source = "", alerts]) =>
      asReading(alerts, source, alerts[0]?.section ?? source),
    ),
  ];
}
