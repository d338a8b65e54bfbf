import { BASIC_COLOURS, parseColour } from "../render/colour.ts";
import type { AutoLevels, Level, Levels } from "../render/levels.ts";
import { object, propertiesOf } from "./object-option.ts";
import {
  choice,
  integer,
  list,
  nullable,
  number,
  type Option,
  rare,
  refined,
  rejectValue,
} from "./option.ts";
import { foldName } from "./spelling.ts";

const EXPECTED = 'a colour such as "Green", "BrightRed", "bold_cyan" or "#ff8800"';

const channel = integer("", 0, 0, 255);
const CHANNELS = ["r", "g", "b"];
const rgb = object("", { r: channel, g: channel, b: channel }, { required: CHANNELS, positional: CHANNELS });

function spellings(): string[] {
  const names = BASIC_COLOURS.map((name) => name.charAt(0).toUpperCase() + name.slice(1));
  const prefixed = ["bold_", "dim_", "italic_", "underline_", "light_", "bg_"].flatMap((prefix) =>
    BASIC_COLOURS.map((name) => prefix + name),
  );
  return [...names, ...names.map((name) => `Bright${name}`), ...prefixed];
}

export function colour(description: string, fallback = "default", extraNames: string[] = []): Option<string> {
  return {
    description,
    fallback,
    expected: "a colour",
    schema: () => ({
      anyOf: [
        { type: "string" },
        { type: "object", properties: { TrueColor: rgb.schema() }, required: ["TrueColor"] },
      ],
    }),
    read(node, problems, base) {
      const [variant, ...others] = node.type === "object" ? propertiesOf(node) : [];
      if (variant && others.length === 0 && foldName(variant.name) === "truecolor") {
        const { r, g, b } = rgb.read(variant.value, problems, rgb.fallback);
        return `#${[r, g, b].map((value) => value.toString(16).padStart(2, "0")).join("")}`;
      }
      // Rust sysstatus also takes a name as {"Red": null}.
      const spec = variant?.value.type === "null" && others.length === 0 ? variant.name : node.value;
      if (typeof spec === "string" && (spec === "" || extraNames.includes(spec) || parseColour(spec)))
        return spec;
      rejectValue(node, problems, EXPECTED, spellings());
      return base;
    },
  };
}

function severity(description: string) {
  return rare(nullable(choice(description, "ok", ["ok", "warning", "critical"], { none: "ok" })));
}

const level: Option<Level> = object(
  "",
  {
    min: number("The level applies from this value up.", 0),
    colour: colour("The level's colour."),
    severity: severity("The alert that the level raises. By default red is critical and yellow a warning."),
  },
  { required: ["min", "colour"], positional: ["min", "colour"] },
);

/** The keys of a ConditionalColour, for a section that is one itself. */
export function levelFields(defaultColour: string, levels: Level[]) {
  return {
    default_colour: colour("The colour below the first level.", defaultColour),
    default_severity: severity("The alert raised below the first level. By default it follows the colour."),
    levels: refined(
      list("The last level whose min the value reaches gives the colour.", level, levels),
      (given, node, problems) => {
        const misplaced = given.findIndex(({ min }, index) => min < (given[index - 1]?.min ?? -Infinity));
        if (misplaced < 0) return given;
        const place = { ...(node.children?.[misplaced] ?? node), length: 1 };
        problems.add("warning", place, 'levels are out of order, so they are sorted by "min"');
        return given.toSorted((a, b) => a.min - b.min);
      },
    ),
  };
}

export const LEVEL_KEYS = ["default_colour", "levels"];

export function conditionalColour(description: string, defaultColour: string, levels: Level[] = []) {
  const fields = levelFields(defaultColour, levels);
  const table: Option<Levels> = object(description, fields, { positional: LEVEL_KEYS });
  return { ...table, expected: "a ConditionalColour" };
}

/** As `levelFields`, but the levels are "auto" until the config lists some. */
export function autoLevelFields(defaultColour: string) {
  const fields = levelFields(defaultColour, []);
  const listed = fields.levels;
  const levels: Option<AutoLevels["levels"]> = {
    description: `${listed.description} "auto" takes the levels from the machine.`,
    expected: 'a list in square brackets, or "auto"',
    fallback: "auto",
    schema: () => ({ anyOf: [listed.schema(), { const: "auto" }] }),
    read(node, problems, base) {
      if (node.type === "array") return listed.read(node, problems, []);
      if (node.type === "string" && foldName(node.value) === "auto") return "auto";
      rejectValue(node, problems, levels.expected, ["auto"]);
      return base;
    },
  };
  return { ...fields, levels };
}

export function autoColour(description: string, defaultColour: string): Option<AutoLevels> {
  const table = object(description, autoLevelFields(defaultColour), { positional: LEVEL_KEYS });
  return { ...table, expected: "a ConditionalColour" };
}

export function yellowThenRed(yellow: number, red: number): Level[] {
  return [
    { min: yellow, colour: "Yellow", severity: null },
    { min: red, colour: "Red", severity: null },
  ];
}
