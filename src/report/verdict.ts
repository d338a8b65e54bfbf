import { ALERTS } from "../config/layout.ts";
import { type Alert, type Gap, type Verdict, worstFirst } from "../model/finding.ts";
import type { ViewContext } from "../model/source.ts";
import { formatAge } from "../render/time.ts";
import { sectionNamed } from "../sections/index.ts";
import { firstOfEach } from "../util/lists.ts";
import { wildcardMatcher } from "../util/wildcard.ts";
import { isLeftOut, type SectionResult } from "./report.ts";

interface Judged {
  alerts: Alert[];
  gaps: Gap[];
}

/** An old result cannot vouch that all is well. Mere age is not worth a line of the banner. */
export function ageGaps(result: SectionResult, now: number): Gap[] {
  const age = result.status === "ok" ? result.age : undefined;
  if (!age?.isOld || (age.failure === null && !age.isOverdue)) return [];
  const reason = age.failure ?? `its last result is from ${formatAge(age.collectedAt, now)}`;
  return [{ section: result.section, reason, isShown: result.isShown || age.failure === null }];
}

async function judgeSection(result: SectionResult, context: ViewContext): Promise<Judged> {
  const { name, reportsAs: section = name, loadAlerts, mayBeAbsent } = sectionNamed(result.section);
  const gap = (reason: string, isShown = result.isShown): Gap => ({ section, reason, isShown });
  if (result.status !== "ok") {
    const isExpected = isLeftOut(result) || (result.cause === "absent" && mayBeAbsent?.(result.options));
    return { alerts: [], gaps: (loadAlerts || name === ALERTS) && !isExpected ? [gap(result.reason)] : [] };
  }
  const code = await loadAlerts?.();
  const when = result.age?.isOld ? ` (as of ${formatAge(result.age.collectedAt, context.now)})` : "";
  try {
    const findings = code?.alerts(result.data, result.options, context) ?? [];
    return {
      alerts: findings.map((finding) => ({ ...finding, section, message: finding.message + when })),
      gaps: code
        ? [
            ...(code.unknowns?.(result.data) ?? []).map((reason) => gap(reason)),
            ...ageGaps(result, context.now),
          ]
        : [],
    };
  } catch (error) {
    return { alerts: [], gaps: [gap(String(error), false)] };
  }
}

/** The alerts, worst first and each once, and what could not be checked. */
export async function judge(
  results: SectionResult[],
  context: ViewContext,
  ignored: string[] = [],
): Promise<Verdict> {
  const judged = await Promise.all(results.map((result) => judgeSection(result, context)));
  const isIgnored = wildcardMatcher(ignored);
  const found = judged.flatMap(({ alerts }) => alerts).sort(worstFirst);
  const alerts = firstOfEach(found, ({ subject, message }) => subject ?? message).filter(
    ({ message }) => !isIgnored(message),
  );
  const gaps = judged.flatMap(({ gaps }) => gaps);
  return {
    severity: alerts[0]?.severity ?? "ok",
    alerts,
    gaps: firstOfEach(gaps, ({ section, reason }) => `${section} ${reason}`),
  };
}
