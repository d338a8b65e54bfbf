import { inWords } from "../checks/in-words.ts";
import type { FigureName } from "../model/figure.ts";
import type { Alert } from "../model/finding.ts";
import { clean } from "../render/clean.ts";
import { isoTime } from "../render/time.ts";
import type { Report } from "../report/report.ts";
import { headline, remainder, stateOf } from "./summary.ts";

/** A bar would start performance data on any line, and a web front end may take a tag for markup. */
function plain(text: string): string {
  return clean(text)
    .replaceAll("|", "¦")
    .replace(/<(?=\S)/g, "‹");
}

/** The labels are fixed, so they hold no outside text and do not grow with the host. */
function performanceData({ alerts, gaps, snoozed, figures = [], generatedAt }: Report): string {
  const count = (wanted: Alert["severity"]) => alerts.filter(({ severity }) => severity === wanted).length;
  const least = (wanted: FigureName) =>
    Math.min(...figures.flatMap(({ name, value }) => (name === wanted ? value : [])));
  const expiry = least("certificate_expiry_timestamp_seconds");
  const values: [label: string, value: number, unitAndLimits: string][] = [
    ["critical", count("critical"), ";;0;0"],
    ["warning", count("warning"), ";0;;0"],
    ["unchecked", gaps.length, ";;;0"],
    ["snoozed", snoozed.length, ";;;0"],
    ["updates", least("updates_pending"), ";;;0"],
    ["security_updates", least("security_updates_pending"), ";;;0"],
    ["certificate_left", Math.floor(expiry - generatedAt / 1000), "s"],
    ["until_full", least("filesystem_time_until_full_seconds"), "s;;;0"],
  ];
  return values
    .flatMap(([label, value, rest]) => (Number.isFinite(value) ? `${label}=${value}${rest}` : []))
    .join(" ");
}

function described({ message, detail, id }: Alert): string {
  return `${message}${detail ? `; ${detail}` : ""} (${id})`;
}

export async function format(report: Report): Promise<string> {
  const summary = plain(`${headline(report) ?? "no alerts"}${remainder(report)}`);
  const details = [
    ...report.alerts.map((alert) => `${alert.severity.toUpperCase()}: ${described(alert)}`),
    ...report.gaps.map(({ section, reason }) => `UNCHECKED: ${inWords(section)}: ${reason}`),
    ...report.snoozed.map((alert) => `SNOOZED until ${isoTime(alert.until)}: ${described(alert)}`),
    ...report.needsRoot.map((check) => `NEEDS ROOT: ${inWords(check)}`),
  ];
  const status = `SYSSTATUS ${stateOf(report).toUpperCase()} - ${summary} | ${performanceData(report)}`;
  return `${[status, ...details.map(plain)].join("\n")}\n`;
}

/** Nagios reads only standard output, so a failure of our own needs a status line too. */
export function failure(reason: string): string {
  return `SYSSTATUS UNKNOWN - ${plain(reason)}\n`;
}
