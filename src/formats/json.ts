import type { Config } from "../config/config.ts";
import { LINE } from "../config/layout.ts";
import { alertJson, alertsJson } from "../model/finding.ts";
import { safeJson } from "../render/clean.ts";
import { isoTime } from "../render/time.ts";
import type { Report, SectionResult } from "../report/report.ts";
import { sectionNamed } from "../sections/index.ts";

function statusJson(result: SectionResult): object {
  const { status } = result;
  if (status !== "ok") return { status, reason: result.reason };
  const { age } = result;
  return age ? { status, collected_at: isoTime(age.collectedAt), stale: age.isOld } : { status };
}

async function dataJson({ section, options, status, data }: SectionResult): Promise<unknown> {
  return status === "ok" ? ((await sectionNamed(section, options).loadView()).toJson?.(data) ?? data) : null;
}

/** Under `--watch` each report is one line. */
export async function format(report: Report, { display }: Config, isFrame: boolean): Promise<string> {
  const { generatedAt, severity, gaps, results } = report;
  const parts = await Promise.all(
    results.map(async (result) => ({
      name: result.section,
      ...statusJson(result),
      ...(display.stat === false ? {} : { milliseconds: Math.round(result.milliseconds * 10) / 10 }),
      data: await dataJson(result),
    })),
  );
  const lines = parts.filter(({ name }) => name === LINE);
  const json = {
    version: 1,
    generated_at: isoTime(generatedAt),
    severity,
    alerts: alertsJson(report),
    snoozed: report.snoozed.map((alert) => ({ ...alertJson(alert), until: isoTime(alert.until) })),
    unchecked: gaps.map(({ section, reason }) => ({ section, reason })),
    needs_root: report.needsRoot,
    ...(lines.length > 0 ? { lines: lines.flatMap(({ data }) => data ?? []) } : {}),
    sections: parts.filter(({ name }) => name !== LINE),
  };
  return `${safeJson(json, isFrame ? 0 : undefined)}\n`;
}
