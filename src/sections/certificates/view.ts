import { comparedDays, validityText } from "../../model/certificate.ts";
import type { SectionContext } from "../../model/source.ts";
import { type Block, type Column, moreNote, worstItems } from "../../render/blocks.ts";
import { levelText } from "../../render/levels.ts";
import { YELLOW } from "../../render/style.ts";
import { type Content, styled } from "../../render/text.ts";
import { formatDate, inTimeFormat } from "../../render/time.ts";
import { naturalOrder } from "../../util/lists.ts";
import { alerts, levelsOf, unknowns } from "./alerts.ts";
import type { Certificate } from "./collect.ts";
import type { CertificatesOptions } from "./options.ts";

type Context = SectionContext<CertificatesOptions>;

const COLUMNS: Column[] = [
  { header: "Name", overflow: "cut-middle" },
  { header: "Left", overflow: "cut" },
  { header: "Until", dropOrder: 1 },
];

export function badness({ not_after }: Certificate): number {
  return not_after === null ? 0 : -Date.parse(not_after);
}

export function leftText(certificate: Certificate, { options, display, now }: Context): Content {
  if (certificate.reason !== null) return styled(certificate.reason, YELLOW);
  const text = validityText(certificate, now).replace(/^(?:expires in|is) /, "");
  const table = levelsOf(certificate, options);
  return levelText(text, table, comparedDays(certificate, table, now), display.color);
}

export function untilText({ not_after }: Certificate, { display }: Context): string | null {
  return not_after && (inTimeFormat(new Date(not_after), display) ?? formatDate(new Date(not_after)));
}

export function shownName({ display_name, name, path }: Certificate): string {
  return display_name ?? name ?? path;
}

export function sorted(certificates: Certificate[], { sort }: CertificatesOptions): Certificate[] {
  if (sort === "expiration") return certificates.toSorted((a, b) => badness(b) - badness(a));
  if (sort === "manual") return certificates;
  return certificates.toSorted((a, b) =>
    naturalOrder(shownName(a).toLowerCase(), shownName(b).toLowerCase()),
  );
}

export function isWorthShowing(certificates: Certificate[], context: Context): boolean {
  return alerts(certificates, context.options, context).length + unknowns(certificates).length > 0;
}

export function view(certificates: Certificate[], context: Context): Block[] {
  const { shown, hidden } = worstItems(
    sorted(certificates, context.options),
    context.options.max_rows,
    badness,
  );
  const rows = shown.map((certificate) => [
    shownName(certificate),
    leftText(certificate, context),
    ...(certificate.reason === null ? [untilText(certificate, context) ?? ""] : []),
  ]);
  return [{ kind: "table", columns: COLUMNS, rows }, ...moreNote(hidden)];
}
