import type { Swap } from "../probes/machine/memory.ts";
import type { Display } from "../render/display.ts";
import { barText, percentShows, percentText } from "../render/gauge.ts";
import type { Levels } from "../render/levels.ts";
import type { PercentFormat } from "../render/units.ts";
import type { FieldTable } from "../template/field-table.ts";
import { quantityValue, sizeValue, textValue, UNSET, type Value } from "../template/value.ts";
import { ratioOf } from "../util/numbers.ts";

/** `45%`, unless `display.percent.type` hides the number. Its raw number is the percentage. */
export function percentageValue(
  ratio: number | null,
  levels: Levels,
  display: Display,
  format?: PercentFormat,
): Value {
  if (ratio === null || !percentShows("num", display)) return UNSET;
  return textValue(percentText(ratio, levels, display, format), ratio * 100);
}

export function barValue(ratio: number | null, levels: Levels, display: Display): Value {
  return percentShows("bar", display)
    ? quantityValue(ratio, (known) => barText(known, levels, display))
    : UNSET;
}

export interface Amounts {
  used: number | null;
  free: number | null;
  total: number | null;
  ratio: number | null;
}

export function memoryAmounts({ used_bytes: used, total_bytes: total }: Swap): Amounts {
  return {
    used,
    total,
    free: used === null || total === null ? null : total - used,
    ratio: ratioOf(used, total),
  };
}

export function sizeFields<Subject>(what: string, amountsOf: (subject: Subject) => Amounts | null) {
  return {
    used: [`Used ${what}`, (subject, { display }) => sizeValue(amountsOf(subject)?.used, display)],
    free: [`Available ${what}`, (subject, { display }) => sizeValue(amountsOf(subject)?.free, display)],
    total: [`Total ${what}`, (subject, { display }) => sizeValue(amountsOf(subject)?.total, display)],
  } satisfies FieldTable<Subject, { display: Display }>;
}
