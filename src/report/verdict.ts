import { tellsOfRefusal } from "../host/errors.ts";
import type { Host } from "../host/host.ts";
import { type Alert, type Gap, mostUrgentFirst, type Verdict } from "../model/finding.ts";
import { ignoring } from "../model/ignoring.ts";
import type { Rules, ViewContext } from "../model/source.ts";
import { formatAge } from "../render/time.ts";
import { sectionNamed } from "../sections/index.ts";
import { firstOfEach } from "../util/lists.ts";
import { isLeftOut, type SectionResult } from "./report.ts";

/** What a section or a check found, and the rules to judge it by. */
export type Reading = SectionResult & {
  check?: string;
  /** Set where another run found it. */
  source?: string;
  /** What to call it, in place of its section, where it could not be checked. */
  gapName?: string;
  rules: Rules<object, unknown>;
};

/** Sections that can raise no alert are left out. */
export async function readingsOf(results: SectionResult[]): Promise<Reading[]> {
  const loading = results.map(async (result) => {
    const rules = await sectionNamed(result.section, result.options).loadAlerts?.();
    return rules ? [{ ...result, rules }] : [];
  });
  return (await Promise.all(loading)).flat();
}

/** An old result cannot vouch that all is well. Mere age is not worth a line of the banner. */
export function ageGaps(result: SectionResult, now: number): Gap[] {
  const age = result.status === "ok" ? result.age : undefined;
  if (!age?.isOld || (age.failure === null && !age.isOverdue)) return [];
  const reason = age.failure ?? `its last result is from ${formatAge(age.collectedAt, now)}`;
  const isShown = result.isShown || age.failure === null;
  return [{ section: result.section, reason, isShown, isRefused: age.isRefused }];
}

export function isRefused(reading: Reading): boolean {
  return reading.status !== "ok" && reading.refusal !== undefined;
}

/** A name that is the same for every user. */
export function sourceOf({ source, check, section, gapName }: Reading): string {
  return source ?? check ?? (gapName ? `${section}:${gapName}` : section);
}

export function judgeOne(
  reading: Reading,
  context: ViewContext,
): Pick<Verdict, "alerts" | "gaps" | "figures"> {
  const { section, gapName = section, rules, options, data } = reading;
  const gap = (reason: string, isShown = reading.isShown): Gap => ({ section: gapName, reason, isShown });
  if (reading.status !== "ok") {
    const isExpected = isLeftOut(reading) || (reading.cause === "absent" && rules.mayBeAbsent?.(options));
    return {
      alerts: [],
      gaps: isExpected ? [] : [{ ...gap(reading.reason), isRefused: isRefused(reading) }],
    };
  }
  const when = reading.age?.isOld ? ` (as of ${formatAge(reading.age.collectedAt, context.now)})` : "";
  const tooOld = ageGaps({ ...reading, section: gapName }, context.now);
  // Data is plain JSON, so a part of it has no more than its reason to tell of a refusal.
  const partialGap = (reason: string): Gap => ({ ...gap(reason), isRefused: tellsOfRefusal(reason) });
  try {
    return {
      alerts: rules
        .alerts(data, options, context)
        .map((each) => ({ ...each, section, source: sourceOf(reading), message: each.message + when })),
      gaps: [...(rules.unknowns?.(data) ?? []).map(partialGap), ...tooOld],
      figures: tooOld.length === 0 ? (rules.figures?.(data) ?? []) : [],
    };
  } catch (error) {
    return { alerts: [], gaps: [gap(String(error), false)] };
  }
}

/** A reading that sums up many troubles is judged again, without those that the others name. */
function judgeAll(readings: Reading[], context: ViewContext): ReturnType<typeof judgeOne>[] {
  const first = readings.map((reading) => ({ reading, judged: judgeOne(reading, context) }));
  return first.map(({ reading, judged }) => {
    if (!reading.rules.withoutNamed || judged.alerts.length === 0) return judged;
    const others = first.flatMap((each) => (each.reading === reading ? [] : each.judged.alerts));
    const named = new Set(others.flatMap(({ id, sameAs }) => [id, sameAs ?? id]));
    return judgeOne(
      { ...reading, data: reading.rules.withoutNamed(reading.data, named) } as Reading,
      context,
    );
  });
}

/** One trouble is one alert, the most urgent. Findings that no `sameAs` links are told apart by their messages. */
function onePerTrouble(found: Alert[]): Alert[] {
  const linked = new Set(found.map(({ sameAs }) => sameAs));
  const seen = new Set<string>();
  const repeats = found.toSorted(mostUrgentFirst).filter(({ id, sameAs, message }) => {
    const names = [sameAs ?? (linked.has(id) ? id : message), ...(linked.has(id) ? [id] : [])];
    const isRepeat = names.some((name) => seen.has(name));
    for (const name of names) seen.add(name);
    return isRepeat;
  });
  const dropped = new Set(repeats);
  return found.filter((alert) => !dropped.has(alert));
}

/** Two things may have one name, as two sensors or two uses of a plugin do. The later ones are numbered. */
function withUniqueIds(alerts: Alert[]): Alert[] {
  const taken = new Set<string>();
  return alerts.map((alert) => {
    let { id } = alert;
    for (let number = 2; taken.has(id); number++) id = `${alert.id}#${number}`;
    taken.add(id);
    return id === alert.id ? alert : { ...alert, id, sharedId: alert.id };
  });
}

/** The alerts, most urgent first and each once, and what could not be checked. */
export async function judge(
  readings: Reading[],
  context: ViewContext,
  ignored: string[] = [],
): Promise<Verdict> {
  const judged = judgeAll(readings, context);
  const isIgnored = await ignoring(ignored);
  const found = judged.flatMap(({ alerts }) => alerts);
  // Numbered in the order found, so that no id moves when a severity changes.
  const alerts = withUniqueIds(onePerTrouble(found))
    .filter((alert) => !isIgnored(alert))
    .sort(mostUrgentFirst);
  const gaps = judged.flatMap(({ gaps }) => gaps);
  const doubtful = readings.filter((each, at) => isRefused(each) || judged[at]?.gaps.length).map(sourceOf);
  return {
    checked: [...new Set(readings.map(sourceOf))].filter((source) => !doubtful.includes(source)),
    severity: alerts[0]?.severity ?? "ok",
    alerts,
    snoozed: [],
    figures: judged.flatMap(({ figures }) => figures ?? []),
    needsRoot: readings.flatMap(
      (each) => (each.status !== "ok" && each.refusal === "needs-root" && each.check) || [],
    ),
    gaps: firstOfEach(gaps, ({ section, reason }) => `${section} ${reason}`),
  };
}

/** Snoozes are laid over a verdict after the cache, so that they work at once. A healthy host reads none. */
export async function afterSnoozes(host: Host, verdict: Verdict): Promise<Verdict> {
  return verdict.alerts.length === 0 ? verdict : (await import("./snoozing.ts")).applySnoozes(host, verdict);
}
