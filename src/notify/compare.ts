// Decides what is news. Bad news is never held back; a flapping alert is quietened by holding back its end.

import type { Alert } from "../model/finding.ts";
import type { AlertChange, NotifiedAlert, NotifyRecord } from "../probes/services/notify-record.ts";
import { type Severity, severityRank } from "../render/levels.ts";
import { firstOfEach } from "../util/lists.ts";
import type { Observation } from "./observe.ts";

/** How many samples in a row must show an improvement before it counts, by how often the alert has come back. */
const SAMPLES_TO_CONFIRM = [1, 4];
const MOST_SAMPLES_TO_CONFIRM = 16;
/** A day of the timer's samples. */
const SAMPLES_TO_FORGET = 96;
const MOST_UNDELIVERED = 1000;

type Step = [tracked: NotifiedAlert | null, news?: AlertChange];

/** The verdict numbers alerts that share an id. */
const unnumbered = (id: string) => id.replace(/#\d+$/, "");

function sourcesRaising(id: string, { sources }: Observation) {
  return sources.filter(({ ids }) => ids.includes(id) || ids.includes(unnumbered(id)));
}

function originOf(id: string, seen: Observation): Pick<NotifiedAlert, "sources" | "gaps"> {
  const sources = [...new Set(sourcesRaising(id, seen).flatMap(({ key, dependsOn }) => [key, ...dependsOn]))];
  return { sources, gaps: seen.sources.flatMap(({ key, gaps }) => (sources.includes(key) ? gaps : [])) };
}

function afterImprovement(known: NotifiedAlert, to: Severity): NotifiedAlert {
  const calm = known.calm + 1;
  const isConfirmed = calm >= (SAMPLES_TO_CONFIRM[known.relapses] ?? MOST_SAMPLES_TO_CONFIRM);
  return isConfirmed ? { ...known, told: to, calm: 0, hasEased: true } : { ...known, calm };
}

function whenPresent(alert: Alert, before: NotifiedAlert | undefined, seen: Observation): Step {
  const { id, severity, message, detail = null, next = null } = alert;
  const blank = { told: "ok", calm: 0, relapses: 0, hasEased: false } as const;
  const known: NotifiedAlert = { ...blank, ...before, id, message, ...originOf(id, seen) };
  const rise = severityRank(severity) - severityRank(known.told);
  if (rise < 0)
    return [mayBeUnnoticed(before ?? known, seen) ? (before ?? known) : afterImprovement(known, severity)];
  if (rise === 0) return [{ ...known, calm: 0 }];
  const change = known.told !== "ok" ? "worse" : before ? "back" : "new";
  const relapses = known.relapses + Number(known.hasEased);
  return [
    { ...known, told: severity, calm: 0, relapses, hasEased: false },
    { id, change, severity, message, detail, next, time: seen.time },
  ];
}

/**
 * Whether the fault could still be there without this sample showing it. A gap that was there while the alert was
 * raised is about something else, such as another disk.
 */
function mayBeUnnoticed({ id, sources, gaps: oldGaps }: NotifiedAlert, seen: Observation): boolean {
  const isUnchecked = seen.sources.some(
    ({ key, status, gaps }) =>
      sources.includes(key) &&
      (status === "unknown" || (status === "fresh" && gaps.some((gap) => !oldGaps.includes(gap)))),
  );
  // Nothing is known of a filesystem that hangs or is not mounted.
  const mount = `mount${id.slice(id.indexOf(":"))}`;
  return seen.hasJustBooted || isUnchecked || (mount !== id && sourcesRaising(mount, seen).length > 0);
}

function whenMissing(known: NotifiedAlert, seen: Observation): Step {
  const { id, message, told, calm, sources } = known;
  if (told === "ok") return [calm + 1 < SAMPLES_TO_FORGET ? { ...known, calm: calm + 1 } : null];
  const isHidden = sourcesRaising(id, seen).length > 0;
  if (isHidden) return [{ ...known, calm: 0, ...originOf(id, seen) }];
  if (mayBeUnnoticed(known, seen)) return [known];
  const after = afterImprovement(known, "ok");
  const isWatched = sources.every((source) =>
    seen.sources.some(({ key, status }) => key === source && status === "fresh"),
  );
  if (after.told !== "ok" || !isWatched) return [after];
  return [
    after,
    { id, change: "cleared", severity: "ok", message, detail: null, next: null, time: seen.time },
  ];
}

export function newsKey({ id, change, severity }: AlertChange): string {
  return `${change} ${severity} ${id}`;
}

/** The record after one more sample, with the news added to what is undelivered. */
export function compare(record: NotifyRecord, seen: Observation): NotifyRecord {
  const known = new Map(record.tracked.map((each) => [each.id, each]));
  const present = new Set<string>(seen.alerts.map(({ id }) => id));
  const steps = [
    ...seen.alerts.map((alert) => whenPresent(alert, known.get(alert.id), seen)),
    ...record.tracked.filter(({ id }) => !present.has(id)).map((each) => whenMissing(each, seen)),
  ];
  const all = [...record.undelivered, ...steps.flatMap(([, news]) => news ?? [])];
  return {
    ...record,
    tracked: steps.flatMap(([tracked]) => tracked ?? []),
    undelivered: firstOfEach(all.reverse(), newsKey).slice(0, MOST_UNDELIVERED).reverse(),
  };
}
