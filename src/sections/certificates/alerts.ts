import { type Finding, finding, levelFinding } from "../../model/finding.ts";
import type { ViewContext } from "../../model/source.ts";
import { type Levels, levelSeverity } from "../../render/levels.ts";
import { DAY_MS, formatRoughDuration } from "../../render/time.ts";
import { type Certificate, NOT_IN_TIME } from "./collect.ts";
import type { CertificatesOptions } from "./options.ts";

/** The days left below which the table first raises an alert. */
function warningDays(table: Levels): number {
  const thresholds = table.levels.filter(({ min }) => levelSeverity(table, min - 1e-9) !== "ok");
  return thresholds.at(-1)?.min ?? 0;
}

/** The days to compare. For a short-lived certificate the table shrinks to a third of its lifetime. */
export function comparedDays(
  { not_before, not_after }: Certificate,
  table: Levels,
  now: number,
): number | null {
  if (not_before === null || not_after === null) return null;
  const [start, end] = [Date.parse(not_before), Date.parse(not_after)];
  if (now < start || now >= end) return -1;
  return ((end - now) / DAY_MS) * Math.max(1, warningDays(table) / ((end - start) / DAY_MS / 3));
}

export function validityText({ not_before, not_after }: Certificate, now: number): string {
  const [start, end] = [Date.parse(not_before ?? ""), Date.parse(not_after ?? "")];
  if (now < start) return "is not valid yet";
  const distance = formatRoughDuration(Math.abs(end - now) / 1000);
  return now < end ? `expires in ${distance}` : `expired ${distance} ago`;
}

export function alerts(
  certificates: Certificate[],
  options: CertificatesOptions,
  { now }: ViewContext,
): Finding[] {
  return certificates.flatMap((certificate) => {
    const { name, path, reason } = certificate;
    if (reason === NOT_IN_TIME) return [];
    if (reason !== null)
      return finding(
        `certificate:${path}`,
        "warning",
        () => `certificate ${path} cannot be checked: ${reason}`,
      );
    return levelFinding(
      `certificate:${path}`,
      options,
      comparedDays(certificate, options, now),
      () => `certificate ${name ?? path} ${validityText(certificate, now)}`,
    );
  });
}

export function unknowns(certificates: Certificate[]): string[] {
  return certificates.flatMap(({ path, reason }) => (reason === NOT_IN_TIME ? `${path}: ${reason}` : []));
}
