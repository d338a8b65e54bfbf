import type { ViewContext } from "../../model/source.ts";
import { type Block, type Column, moreNote, worstItems } from "../../render/blocks.ts";
import { levelText } from "../../render/levels.ts";
import { YELLOW } from "../../render/style.ts";
import { type Content, styled } from "../../render/text.ts";
import { formatDate } from "../../render/time.ts";
import { alerts, comparedDays, unknowns, validityText } from "./alerts.ts";
import type { Certificate } from "./collect.ts";
import type { CertificatesOptions } from "./options.ts";

const COLUMNS: Column[] = [
  { header: "Name", overflow: "cut-middle" },
  { header: "Left", overflow: "cut" },
  { header: "Until", dropOrder: 1 },
];

export function badness({ not_after }: Certificate): number {
  return not_after === null ? 0 : -Date.parse(not_after);
}

export function leftText(
  certificate: Certificate,
  options: CertificatesOptions,
  { display, now }: ViewContext,
): Content {
  if (certificate.reason !== null) return styled(certificate.reason, YELLOW);
  const text = validityText(certificate, now).replace(/^(?:expires in|is) /, "");
  return levelText(text, options, comparedDays(certificate, options, now), display.color);
}

export function untilText({ not_after }: Certificate): string | null {
  return not_after && formatDate(new Date(not_after));
}

export function hasNews(
  certificates: Certificate[],
  options: CertificatesOptions,
  context: ViewContext,
): boolean {
  return alerts(certificates, options, context).length + unknowns(certificates).length > 0;
}

export function view(
  certificates: Certificate[],
  options: CertificatesOptions,
  context: ViewContext,
): Block[] {
  const { shown, hidden } = worstItems(certificates, options.max_rows, badness);
  const rows = shown.map((certificate) => [
    certificate.name ?? certificate.path,
    leftText(certificate, options, context),
    ...(certificate.reason === null ? [untilText(certificate) ?? ""] : []),
  ]);
  return [{ kind: "table", columns: COLUMNS, rows }, ...moreNote(hidden)];
}
