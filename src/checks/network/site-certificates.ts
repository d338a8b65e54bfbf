import type { Host } from "../../host/host.ts";
import {
  comparedDays,
  expiredAt,
  nextStep,
  type Validity,
  validityOf,
  validityText,
} from "../../model/certificate.ts";
import { type Figure, timeFigure } from "../../model/figure.ts";
import { type Finding, levelFinding } from "../../model/finding.ts";
import type { CollectContext, ViewContext } from "../../model/source.ts";
import { readSiteCertificate, readSites } from "../../probes/network/sites/certificates.ts";
import { type Levels, levelSeverity } from "../../render/levels.ts";
import { firstOfEach } from "../../util/lists.ts";

export const section = "certificates";

type Named = Validity & { name: string | null };

interface SiteCertificates {
  table: Levels;
  certificates: (Named & { path: string; server: string; source: string })[];
  problems: string[];
}

/** The levels of the certificates section, as its first use sets them. */
export function certificateLevels({ config }: CollectContext): Levels {
  const use = [...config.layout, ...config.unshown].find((entry) => entry.section === section);
  return (use?.options ?? config.sections[section]) as Levels;
}

export function isAlarming(validity: Validity, table: Levels, now: number): boolean {
  const days = comparedDays(validity, table, now);
  return days !== null && levelSeverity(table, days) !== "ok";
}

const identity = ({ name, not_before, not_after }: Named) => `${name} ${not_before} ${not_after}`;

export async function collect(host: Host, _: unknown, context: CollectContext): Promise<SiteCertificates> {
  const { sites, problems } = await readSites(host);
  const found = sites.flatMap(({ server, source, certificates }) =>
    certificates.map((file) => ({
      path: file.path,
      name: file.name,
      ...validityOf(file),
      server: server.name,
      source,
    })),
  );
  // The section speaks for what it finds itself, even in another file, as cert.pem is beside fullchain.pem.
  const uses = found.length > 0 ? await context.watched<Named[]>(section) : [];
  const watched = new Set(uses.flatMap(({ data }) => data.map(identity)));
  const certificates = firstOfEach(found, identity).filter((each) => !watched.has(identity(each)));
  return { table: certificateLevels(context), certificates, problems };
}

export async function confirm(host: Host, data: SiteCertificates): Promise<SiteCertificates> {
  const looks = data.certificates.map(async (stored) => {
    if (!isAlarming(stored, data.table, host.now())) return [stored];
    if (!host.mayHang(stored.source) && !host.files.exists(stored.source)) return [];
    const file = await readSiteCertificate(host, stored.path);
    return file ? [{ ...stored, name: file.name, ...validityOf(file) }] : [];
  });
  return { ...data, certificates: (await Promise.all(looks)).flat() };
}

export function alerts(
  { table, certificates }: SiteCertificates,
  _: unknown,
  { now }: ViewContext,
): Finding[] {
  return certificates.flatMap((certificate) => {
    const { name, path, server } = certificate;
    return levelFinding(`certificate:${path}`, table, comparedDays(certificate, table, now), () => ({
      message: `certificate ${name ?? path} ${validityText(certificate, now)}`,
      detail: `${server} uses ${path}`,
      next: nextStep(path),
      since: expiredAt(certificate, now),
      sameAs: `certificate:${path}`,
    }));
  });
}

export function unknowns({ problems }: SiteCertificates): string[] {
  return problems;
}

export function figures({ certificates }: SiteCertificates): Figure[] {
  return certificates.flatMap(({ path, name, not_after }) =>
    timeFigure("certificate_expiry_timestamp_seconds", not_after, { path, name: name ?? "" }),
  );
}
