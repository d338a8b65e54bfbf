import { sectionNamed } from "../sections/index.ts";
import { type ViewContext, worstFirst } from "../sections/section.ts";
import type { Alert, Report, SectionResult } from "./report.ts";

async function alertsOf(result: SectionResult, context: ViewContext): Promise<Alert[]> {
  const code = result.status === "ok" ? await sectionNamed(result.section).loadAlerts?.() : undefined;
  const findings = code?.alerts(result.data, result.options, context) ?? [];
  return findings.map((finding) => ({ ...finding, section: result.section }));
}

/** The alerts, worst first and each once, and the severity of the worst. */
export async function judge(
  results: SectionResult[],
  context: ViewContext,
): Promise<Pick<Report, "alerts" | "severity">> {
  const found = (await Promise.all(results.map((result) => alertsOf(result, context)))).flat();
  const distinct = new Map<string, Alert>();
  for (const alert of found.sort(worstFirst)) {
    if (!distinct.has(alert.message)) distinct.set(alert.message, alert);
  }
  const alerts = [...distinct.values()];
  return { alerts, severity: alerts[0]?.severity ?? "ok" };
}
