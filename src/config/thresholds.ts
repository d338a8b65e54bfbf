import type { Measure } from "./measures.ts";
import type { Node } from "./parse.ts";
import type { Problems } from "./problems.ts";
import { figureOf, tidy } from "./quantity-option.ts";

/** Where a level starts, and the place in the config that says so. */
export interface Threshold {
  min: number;
  node: Node;
}

const isBare = ({ node }: Threshold) => figureOf(node)?.[1] === "";

/** Shares that are all above 1 are in percent. Zero is the same either way, and "80%" is unambiguous. */
function inOneUnit<Each extends Threshold>(given: Each[], measure: Measure): Each[] {
  const bare = measure.isShare ? given.filter((each) => isBare(each) && each.min > 0) : [];
  if (bare.some(({ min }) => min <= 1)) return given;
  return given.map((each) => (bare.includes(each) ? { ...each, min: tidy(each.min / 100) } : each));
}

export function warnUnreached({ node }: Threshold, reason: string, problems: Problems): void {
  problems.add("warning", node, `${JSON.stringify(node.value)} is never reached: ${reason}`);
}

/** One table's thresholds in the measure's own unit, with a warning for each that cannot be what was meant. */
export function settleThresholds<Each extends Threshold>(
  given: Each[],
  measure: Measure,
  problems: Problems,
): Each[] {
  const [highest, advice] = measure.highest ?? [Infinity, ""];
  return inOneUnit(given, measure).filter((each) => {
    const doubt = isBare(each) && measure.doubt?.(each.min);
    if (doubt) problems.add("warning", each.node, doubt);
    if (each.min <= highest) return true;
    const isPercent =
      measure.isShare && isBare(each) && each.min === Number(each.node.value) && each.min <= 100;
    warnUnreached(
      each,
      isPercent ? `the other levels are shares of 1, so write "${each.min}%"` : advice,
      problems,
    );
    // Kept, it would be printed as a share above 1, and then be read back as a percentage.
    return !measure.isShare;
  });
}

/** Warns of each level that the next one takes over from before any value has reached it. */
export function warnOfHidden(ascending: Threshold[], measure: Measure, problems: Problems): void {
  const firstValue = ({ min }: Threshold) =>
    Math.max(measure.lowest ?? -Infinity, measure.isWhole ? Math.ceil(min) : min);
  for (const [index, each] of ascending.entries()) {
    const next = ascending[index + 1];
    if (next && firstValue(next) === firstValue(each))
      warnUnreached(
        each,
        `the next level starts at ${firstValue(next)} too; give each its own "min"`,
        problems,
      );
  }
}
