import { entriesIn, tableOf } from "../../config/named-option.ts";
import { tellsOfRefusal } from "../../host/errors.ts";
import { comparedDays, expiredAt, nextStep, validityText } from "../../model/certificate.ts";
import { bothNames } from "../../model/display-name.ts";
import { type Figure, timeFigure } from "../../model/figure.ts";
import { type Finding, finding, levelFinding } from "../../model/finding.ts";
import type { ViewContext } from "../../model/source.ts";
import type { Levels } from "../../render/levels.ts";
import { shellOperands } from "../../util/shell.ts";
import { type Certificate, NOT_IN_TIME } from "./collect.ts";
import type { CertificatesOptions } from "./options.ts";

export function levelsOf({ listed_as }: Certificate, options: CertificatesOptions): Levels {
  return tableOf<Levels>(entriesIn(options.paths).find(([key]) => key === listed_as)?.[1], options);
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
