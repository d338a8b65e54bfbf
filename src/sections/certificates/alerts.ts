import { entriesIn, tableOf } from "../../config/named-option.ts";
import { tellsOfRefusal } from "../../host/errors.ts";
import { bothNames } from "../../model/display-name.ts";
import { type Figure, timeFigure } from "../../model/figure.ts";
import { type Finding, finding, levelFinding } from "../../model/finding.ts";
import type { ViewContext } from "../../model/source.ts";
import { type Levels, levelSeverity } from "../../render/levels.ts";
import { DAY_MS, formatRoughDuration } from "../../render/time.ts";
import { shellOperands, shellWord } from "../../util/shell.ts";
import { type Certificate, NOT_IN_TIME } from "./collect.ts";
import { type CertificatesOptions, USUAL_WARNING_DAYS } from "./options.ts";

export function levelsOf({ listed_as }: Certificate, options: CertificatesOptions): Levels {
  return tableOf<Levels>(entriesIn(options.paths).find(([key]) => key === listed_as)?.[1], options);
}

/** The days left below which the table first raises an alert. */
function warningDays(table: Levels): number {
  const thresholds = table.levels.filter(({ min }) => levelSeverity(table, min - 1e-9) !== "ok");
  return thresholds.at(-1)?.min ?? 0;
}

/**
 * Clients renew when a third of the lifetime is left, so the usual table shrinks to warn at a quarter.
 * A table with days of its own holds, unless it would warn of a certificate from the day of its issue.
 */
function shrinkage(table: Levels, lifetimeDays: number): number {
  const days = warningDays(table);
  const shrinks = days === USUAL_WARNING_DAYS || days >= lifetimeDays;
  return shrinks ? Math.max(1, days / (lifetimeDays / 4)) : 1;
}

/** The days to compare with the table. */
export function comparedDays(
  { not_before, not_after }: Certificate,
  table: Levels,
  now: number,
): number | null {
  if (not_before === null || not_after === null) return null;
  const [start, end] = [Date.parse(not_before), Date.parse(not_after)];
  if (now < start || now >= end) return -1;
  return ((end - now) / DAY_MS) * shrinkage(table, (end - start) / DAY_MS);
}

export function validityText({ not_before, not_after }: Certificate, now: number): string {
  const [start, end] = [Date.parse(not_before ?? ""), Date.parse(not_after ?? "")];
  if (now < start) return "is not valid yet";
  const distance = formatRoughDuration(Math.abs(end - now) / 1000);
  return now < end ? `expires in ${distance}` : `expired ${distance} ago`;
}

function expiredAt({ not_after }: Certificate, now: number): number | null {
  const end = Date.parse(not_after ?? "");
  return end <= now ? end : null;
}

function nextStep(path: string): string {
  return path.includes("/letsencrypt/live/")
    ? "certbot renew --dry-run"
    : `openssl x509 -noout -issuer -dates -in ${shellWord(path)}`;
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
      return finding(`certificate:${path}`, "warning", () => ({
        message: `certificate ${bothNames(certificate, path)} cannot be checked: ${reason}`,
        next: `namei -l ${shellOperands(path)}`,
      }));
    const table = levelsOf(certificate, options);
    return levelFinding(`certificate:${path}`, table, comparedDays(certificate, table, now), () => ({
      message: `certificate ${bothNames(certificate, name ?? path)} ${validityText(certificate, now)}`,
      detail: path,
      next: nextStep(path),
      since: expiredAt(certificate, now),
    }));
  });
}

export function unknowns(certificates: Certificate[]): string[] {
  return certificates.flatMap(({ path, reason }) => (reason === NOT_IN_TIME ? `${path}: ${reason}` : []));
}

export function figures(certificates: Certificate[]): Figure[] {
  return certificates.flatMap(({ path, name, not_after }) =>
    timeFigure("certificate_expiry_timestamp_seconds", not_after, { path, name: name ?? "" }),
  );
}

/** A wildcard finds nothing in a directory that the user may not list. */
export function mayOverlook(certificates: Certificate[], subject: string): boolean {
  const certificate = certificates.find(({ path }) => path === subject);
  return !certificate || tellsOfRefusal(certificate.reason ?? "");
}
