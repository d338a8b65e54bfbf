import type { AutoLevels, Level, Levels } from "../render/levels.ts";
import { colour } from "./colour-option.ts";
import type { Measure } from "./measures.ts";
import { object, splitOff } from "./object-option.ts";
import {
  choice,
  list,
  nullable,
  type Option,
  rare,
  refined,
  rejectValue,
  type ShortForm,
  SWITCH_SCHEMA,
  scalar,
  switchOf,
} from "./option.ts";
import { FIGURE_AS_TEXT } from "./quantity-option.ts";
import { expandShortForm } from "./short-levels.ts";
import { foldName } from "./spelling.ts";
import { settleThresholds, warnOfHidden } from "./thresholds.ts";

function severity(description: string) {
  return rare(nullable(choice(description, "ok", ["ok", "warning", "critical"], { none: "ok" })));
}

const levelColour = colour("The level's colour.");
const levelSeverity = severity(
  "The alert that the level raises. By default red is critical and yellow a warning.",
);
const defaultSeverity = severity("The alert raised below the first level. By default it follows the colour.");

function threshold(description: string, measure: Measure): Option<number> {
  return scalar(description, 0, {
    expected: measure.expected,
    schema: { anyOf: [{ type: "number" }, FIGURE_AS_TEXT] },
    convert: (node) => measure.read(node) ?? undefined,
  });
}

function levelList(measure: Measure): Option<Level[]> {
  const level: Option<Level> = object(
    "",
    {
      min: threshold("The level applies from this value up.", measure),
      colour: levelColour,
      severity: levelSeverity,
    },
    { required: ["min", "colour"], positional: ["min", "colour"] },
  );
  return refined(list("", level), (given, node, problems) => {
    const placed = given.map((each, index) => {
      const entry = node.type === "array" ? (node.children?.[index] ?? node) : node;
      return { ...each, entry, node: splitOff(entry, "min")[0] ?? entry.children?.[0] ?? entry };
    });
    const settled = settleThresholds(placed, measure, problems);
    const misplaced = settled.find(({ min }, index) => min < (settled[index - 1]?.min ?? -Infinity));
    if (misplaced)
      problems.add(
        "warning",
        { ...misplaced.entry, length: 1 },
        'levels are out of order, so they are sorted by "min"',
      );
    const ascending = settled.toSorted((a, b) => a.min - b.min);
    warnOfHidden(ascending, measure, problems);
    return ascending.map(({ entry: _, node: __, ...each }) => each);
  });
}

/** `usual` stands in for "auto" where the short form gives only one of its two limits. */
function shortForm(measure: Measure, usual: Level[]): ShortForm {
  const limit = (alert: string) => {
    const option = threshold(
      `${alert} ${measure.worse === "low" ? "below this value" : "from this value up"}; null for none.`,
      measure,
    );
    return { ...nullable(option), schema: () => ({ anyOf: [option.schema(), { enum: [null, false] }] }) };
  };
  return {
    fields: { warning: limit("A warning"), critical: limit("Critical") },
    aliases: { warn: "warning", crit: "critical" },
    expand(given, values, problems) {
      const table = values as AutoLevels;
      const base = { ...table, levels: table.levels === "auto" ? usual : table.levels };
      return expandShortForm(given, base, measure, threshold("", measure), problems);
    },
  };
}

const LEVELS_MEANING = "The last level whose min the value reaches gives the colour.";

/** The keys of a ConditionalColour, for a section that is one itself. Most runs read none, so they are built on use. */
export function levelFields(measure: Measure, defaultColour: string, fallback: Level[]) {
  const levels: Option<Level[]> = {
    description: LEVELS_MEANING,
    expected: "a list",
    fallback,
    get entry() {
      return levelList(measure).entry;
    },
    schema: () => levelList(measure).schema(),
    read: (node, problems, base) => levelList(measure).read(node, problems, base),
    shortForm: () => shortForm(measure, []),
  };
  return {
    default_colour: colour("The colour below the first level.", defaultColour),
    default_severity: defaultSeverity,
    levels,
  };
}

export const LEVEL_KEYS = ["default_colour", "levels"];

/** A table that is an option of its own may also be true, which keeps it, or false, for no colour and no alert. */
function asTable<Table extends AutoLevels>(table: Option<Table>): Option<Table> {
  return {
    ...table,
    expected: "a ConditionalColour",
    schema: () => ({ anyOf: [table.schema(), SWITCH_SCHEMA] }),
    read(node, problems, base) {
      const isOn = switchOf(node);
      if (isOn === undefined) return table.read(node, problems, base);
      return isOn ? base : { ...base, default_colour: "default", default_severity: null, levels: [] };
    },
  };
}

export function conditionalColour(
  description: string,
  measure: Measure,
  defaultColour: string,
  levels: Level[] = [],
): Option<Levels> {
  const table = object(description, levelFields(measure, defaultColour, levels), { positional: LEVEL_KEYS });
  return asTable(table);
}

/** As `levelFields`, but the levels are "auto" until the config lists some. `usual` is what that comes to on most machines. */
export function autoLevelFields(measure: Measure, defaultColour: string, usual: Level[]) {
  const fields = levelFields(measure, defaultColour, []);
  const listed = fields.levels;
  const levels: Option<AutoLevels["levels"]> = {
    description: `${LEVELS_MEANING} "auto" takes the levels from the machine.`,
    expected: 'a list in square brackets, or "auto"',
    fallback: "auto",
    get entry() {
      return listed.entry;
    },
    schema: () => ({ anyOf: [listed.schema(), { const: "auto" }] }),
    read(node, problems, base) {
      if (node.type === "array" || node.type === "object") return listed.read(node, problems, []);
      if (node.type === "string" && foldName(node.value) === "auto") return "auto";
      rejectValue(node, problems, levels.expected, ["auto"]);
      return base;
    },
    shortForm: () => shortForm(measure, usual),
  };
  return { ...fields, levels };
}

export function autoColour(
  description: string,
  measure: Measure,
  defaultColour: string,
  usual: Level[],
): Option<AutoLevels> {
  const table = object(description, autoLevelFields(measure, defaultColour, usual), {
    positional: LEVEL_KEYS,
  });
  return asTable(table);
}

export function yellowThenRed(yellow: number, red: number): Level[] {
  return [
    { min: yellow, colour: "Yellow", severity: null },
    { min: red, colour: "Red", severity: null },
  ];
}
