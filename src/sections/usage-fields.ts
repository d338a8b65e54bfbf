import type { Display } from "../render/display.ts";
import { barText, percentShows, percentText } from "../render/gauge.ts";
import type { Levels } from "../render/levels.ts";
import type { PercentFormat } from "../render/units.ts";
import { quantityValue, textValue, UNSET, type Value } from "../template/value.ts";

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
