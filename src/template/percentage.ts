import { GREEN, RED, YELLOW } from "../render/style.ts";
import { type Span, styled } from "../render/text.ts";
import { fixed } from "../render/units.ts";

/** customfetch's percentage: two decimals, and colours that change above 45 and above 80. */
export function tagPercentage(ratio: number, inverted: boolean): Span[] {
  const percent = fixed(ratio * 100, 2);
  const [low, high] = inverted ? [RED, GREEN] : [GREEN, RED];
  return styled(`${percent}%`, Number(percent) <= 45 ? low : Number(percent) <= 80 ? YELLOW : high);
}
