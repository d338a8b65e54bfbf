// The short form of a level table, {"warning": …, "critical": …}, which is turned into the long one as it is read.

import { type Level, type Levels, levelSeverity } from "../render/levels.ts";
import type { Measure } from "./measures.ts";
import type { Option } from "./option.ts";
import type { Node } from "./parse.ts";
import type { Problems } from "./problems.ts";
import { settleThresholds, warnUnreached } from "./thresholds.ts";

const ALARMS = ["warning", "critical"] as const;
type Alarm = (typeof ALARMS)[number];
type Limits = Partial<Record<Alarm, number>>;

const COLOURS = { warning: "Yellow", critical: "Red" };

/** Where a table's alerts start: at a level if high values are bad, and below one otherwise. */
function limitsOf(table: Levels, isLowWorse: boolean): Limits {
  const startOf = (alarm: Alarm) =>
    isLowWorse
      ? table.levels.findLast(
          (_, index) => levelSeverity(table, table.levels[index - 1]?.min ?? -Infinity) === alarm,
        )
      : table.levels.find(({ min }) => levelSeverity(table, min) === alarm);
  return { warning: startOf("warning")?.min, critical: startOf("critical")?.min };
}

function rising(limits: Limits, base: Levels): Levels {
  const alarms = ALARMS.flatMap((severity): Level[] => {
    const min = limits[severity];
    return min === undefined ? [] : [{ min, colour: COLOURS[severity], severity }];
  });
  const calm = base.levels.filter(
    ({ min }) => min < (alarms[0]?.min ?? Infinity) && levelSeverity(base, min) === "ok",
  );
  const startsCalm = levelSeverity(base, -Infinity) === "ok";
  return {
    default_colour: startsCalm ? base.default_colour : "default",
    default_severity: startsCalm ? base.default_severity : null,
    levels: [...calm, ...alarms],
  };
}

function falling(limits: Limits, base: Levels): Levels {
  const top = base.levels.at(-1)?.colour ?? base.default_colour;
  const calm = { colour: levelSeverity(base, Infinity) === "ok" ? top : "default", severity: null };
  const alarms = ALARMS.toReversed().filter((alarm) => limits[alarm] !== undefined);
  const band = (severity?: Alarm) => (severity ? { colour: COLOURS[severity], severity } : calm);
  return {
    default_colour: band(alarms[0]).colour,
    default_severity: band(alarms[0]).severity,
    levels: alarms.map((alarm, index) => ({ min: limits[alarm] ?? 0, ...band(alarms[index + 1]) })),
  };
}

/** The table that `given` stands for. A limit that is left out stays as in `base`, unless the other one passes it. */
export function expandShortForm(
  given: Record<string, Node>,
  base: Levels,
  measure: Measure,
  threshold: Option<number>,
  problems: Problems,
): Levels {
  const written = ALARMS.flatMap((alarm) => {
    const node = given[alarm];
    const min =
      node && node.type !== "null" && node.value !== false
        ? threshold.read(node, problems, Number.NaN)
        : Number.NaN;
    return node && !Number.isNaN(min) ? [{ alarm, node, min }] : [];
  });
  const settled = settleThresholds(written, measure, problems);
  const [warning, critical] = ALARMS.map((name) => settled.find(({ alarm }) => alarm === name));
  const startsBad = levelSeverity(base, -Infinity) !== "ok";
  const descends = warning && critical ? critical.min < warning.min : startsBad;
  const isLowWorse = measure.worse === "low" || (measure.worse === "either" && descends);
  const inherited = limitsOf(base, isLowWorse);
  const limits: Limits = {
    warning: given.warning ? warning?.min : inherited.warning,
    critical: given.critical ? critical?.min : inherited.critical,
  };
  const gap = ((limits.critical ?? Number.NaN) - (limits.warning ?? Number.NaN)) * (isLowWorse ? -1 : 1);
  if (gap <= 0) {
    if (warning && critical && warning.min <= (measure.highest?.[0] ?? Infinity))
      warnUnreached(
        warning,
        `"critical" comes first; make "warning" the ${isLowWorse ? "larger" : "smaller"} of the two`,
        problems,
      );
    limits[critical ? "warning" : "critical"] = undefined;
  }
  return isLowWorse ? falling(limits, base) : rising(limits, base);
}
