import { type Display, KEY_TYPES, PERCENT_FLAGS, SIZE_PREFIXES, SIZE_SYSTEMS } from "../render/display.ts";
import { unknownDirectives } from "../render/strftime.ts";
import { colour } from "./colour-option.ts";
import { map } from "./map-option.ts";
import { object, splitOff } from "./object-option.ts";
import {
  choice,
  flag,
  integer,
  list,
  nullable,
  type Option,
  refined,
  SWITCH_SCHEMA,
  scalar,
  switchOf,
  text,
  type ValueOf,
  withShorthand,
} from "./option.ts";
import { durationOf, FIGURE_AS_TEXT } from "./quantity-option.ts";

const MAX_WIDTH = 1000;

const onlyNull = scalar("", null, {
  expected: "an object in braces, or false for none",
  schema: { enum: [null, false] },
  convert: (node) => (node.type === "null" || node.value === false ? null : undefined),
});

function orDefault<Value>(option: Option<Value>): Option<Value> {
  const orNull = nullable(option);
  return {
    ...option,
    schema: orNull.schema,
    read: (node, problems, base) => orNull.read(node, problems, base) ?? option.fallback,
  };
}

const optionalColour = (description: string) => nullable(colour(description));
const digits = (description: string) => nullable(integer(description, 0, 0, 9));
const whether = (description: string) => choice(description, "default", ["default", "always", "never"]);
const spacing = whether("Whether a space comes before the unit.");

const trafficColours = (subject: string) =>
  object("", {
    green: optionalColour(`Replaces green in the levels of ${subject}.`),
    yellow: optionalColour(`Replaces yellow in the levels of ${subject}.`),
    red: optionalColour(`Replaces red in the levels of ${subject}.`),
  });

const percentFlag = choice("", "num", Object.keys(PERCENT_FLAGS) as (keyof typeof PERCENT_FLAGS)[]);
const percentFlagNames = list("", percentFlag);
const percentBits = integer("", 0, 0, 255);
const percentType: Option<number | null> = {
  description:
    "How a percentage shows, as the sum of any of these: num 1, bar 2, hide-others 4, num-color 8, bar-monochrome 16.",
  expected: "a number or a list of names",
  fallback: null,
  schema: () => ({ anyOf: [percentBits.schema(), percentFlagNames.schema(), { type: "null" }] }),
  read(node, problems) {
    if (node.type === "null") return null;
    if (node.type === "number" || /^\d+$/.test(node.value))
      return percentBits.read(node, problems, 0) || null;
    const names = percentFlagNames.read(node, problems, []);
    return names.reduce((bits, name) => bits | PERCENT_FLAGS[name], 0) || null;
  },
};

const colours = object("", {
  keys: optionalColour("The colour of keys and table headers."),
  title: optionalColour("The colour of section titles."),
  output: optionalColour("The colour of values that have no level table."),
  separator: optionalColour("The colour of the separator."),
});

const barBorder = object("", {
  left: text("Opens a bar.", "["),
  right: text("Closes a bar.", "]"),
  leftElapsed: text(
    "The first cell when it is filled. If this and rightElapsed are set, the borders count as cells.",
  ),
  rightElapsed: text("The last cell when filled."),
});

const barColours = object("", {
  elapsed: nullable(
    colour('The colour of a bar\'s filled part; "auto" follows the levels.', "auto", ["auto"]),
  ),
  total: optionalColour("The colour of a bar's empty part."),
  border: optionalColour("The colour of a bar's borders."),
});

const sizeAliases = Object.fromEntries(
  SIZE_PREFIXES.slice(1).map((prefix) => [`${prefix[0]?.toUpperCase()}iB`, prefix]),
);

const timeFormat = refined(
  text('How dates and times are written, as for strftime: "%Y-%m-%d %H:%M".'),
  (format, node, problems) => {
    const [unknown] = unknownDirectives(format);
    if (unknown || (format !== "" && !format.includes("%")))
      problems.add(
        "warning",
        node,
        `"${unknown ?? format}" is printed as it is; write a format such as "%Y-%m-%d %H:%M"`,
      );
    return format;
  },
);
/** Where fastfetch's older releases had these options. */
const OLDER_BAR_KEYS = {
  charElapsed: ["char", "elapsed"],
  charTotal: ["char", "total"],
  borderLeft: ["border", "left"],
  borderRight: ["border", "right"],
};
const OLDER_KEYS = {
  keyWidth: ["key", "width"],
  percentType: ["percent", "type"],
  binaryPrefix: ["size", "binaryPrefix"],
  temperatureUnit: ["temp", "unit"],
};

const fields = {
  width: nullable(
    integer("The banner's width in columns. By default the terminal's, or 80.", 80, 20, MAX_WIDTH),
  ),
  color: withShorthand(colours, optionalColour(""), (both, base) => ({ ...base, keys: both, title: both })),
  brightColor: flag("Makes titles and coloured keys bold.", true),
  separator: text("Stands between a key and its value.", ": "),
  key: object("", {
    type: choice(
      "Shows keys as text, Nerd Font icons or both; a digit is the gap between them.",
      "string",
      KEY_TYPES,
    ),
    width: integer("The column where values start; 0 lines keys up with the fill.", 0, 0, MAX_WIDTH),
    paddingLeft: nullable(
      integer("The indent of rows. By default 4 under a title and 0 elsewhere.", 0, 0, 100),
    ),
    fill: text("The character that lines keys up; empty for none.", "."),
  }),
  percent: object("", {
    type: percentType,
    ndigits: digits("Decimals of a percentage."),
    width: integer("Pads a percentage's digits with spaces to this width.", 0, 0, 20),
    color: trafficColours("percentages"),
    spaceBeforeUnit: spacing,
  }),
  bar: object(
    "",
    {
      char: object("", {
        elapsed: text("A filled cell of a bar.", "■"),
        total: text("An empty cell of a bar.", "-"),
      }),
      border: withShorthand(barBorder, onlyNull, () => ({ ...barBorder.fallback, left: "", right: "" })),
      color: withShorthand(barColours, onlyNull, () => ({ elapsed: "default", total: null, border: null })),
      width: integer("Cells in a bar. A table that does not fit shortens its bars.", 20, 1, 255),
    },
    { moved: OLDER_BAR_KEYS },
  ),
  size: object("", {
    binaryPrefix: choice(
      "The units of size: iec is KiB of 1024 bytes, si is kB of 1000, and jedec is KB of 1024.",
      "iec",
      SIZE_SYSTEMS,
    ),
    maxPrefix: choice("The largest unit of size.", "YB", SIZE_PREFIXES, sizeAliases),
    ndigits: digits("Decimals of a size. By default 1, or 2 in a template field."),
    spaceBeforeUnit: spacing,
  }),
  temp: object("", {
    unit: choice("The unit shown. Levels are always in Celsius.", "C", ["C", "F", "K"], {
      D: "C",
      default: "C",
      celsius: "C",
      fahrenheit: "F",
      kelvin: "K",
    }),
    ndigits: digits("Decimals of a temperature."),
    color: trafficColours("temperatures"),
    spaceBeforeUnit: spacing,
  }),
  freq: object("", {
    ndigits: digits("Decimals of a frequency in GHz; null for whole MHz."),
    spaceBeforeUnit: spacing,
  }),
  fraction: object("", {
    ndigits: nullable(
      integer("Decimals of other numbers, such as the load; null for as many as needed.", 2, 0, 9),
      2,
    ),
    trailingZeros: orDefault(whether("Whether numbers such as the load keep trailing zeros.")),
  }),
  duration: object("", {
    abbreviation: flag("Shortens durations, as in 12d 4h 15m.", false),
    spaceBeforeUnit: spacing,
  }),
  timeFormat: nullable(timeFormat),
  thousandsSeparator: text("Groups the digits of large numbers."),
  ascii: nullable(
    flag("Prints ASCII only. Unless it is set, a locale that is not UTF-8 turns it on.", false),
  ),
  constants: list("Text that templates name as {$1}, {$2} and so on.", text("")),
  colorAliases: map("Names for use in ${…}, each with what it stands for.", text(""), { purple: "magenta" }),
  showErrors: nullable(
    flag("true also gives the reason for an unknown field; false hides sections that failed.", true),
  ),
  disableLinewrap: flag("Turns the terminal's line wrap off while printing.", false),
  hideCursor: flag("Hides the cursor while collecting and printing.", false),
  noBuffer: flag("Prints each section as soon as it and those before it are ready.", false),
  pipe: nullable(flag("Prints no escape codes. By default on unless the output is a terminal.", false)),
  stat: scalar<boolean | number>("Lists each section's time; a number marks those over so many ms.", false, {
    expected: 'true, false, a number of milliseconds, or a duration such as "50ms"',
    schema: { anyOf: [SWITCH_SCHEMA, { type: "number", minimum: 0 }, FIGURE_AS_TEXT] },
    convert(node) {
      const limit = durationOf(node, "milliseconds") ?? -1;
      return limit >= 0 ? Math.round(limit) : switchOf(node);
    },
  }),
};

const plain = object("How the banner looks. The options are fastfetch's, nested the same way.", fields, {
  moved: OLDER_KEYS,
});

export type DisplayOptions = ValueOf<typeof plain> & Display;

const common = object("Sets these for every kind of number; a group's own key wins.", {
  ndigits: digits(""),
  spaceBeforeUnit: nullable(spacing),
});

function withCommon(base: DisplayOptions, shared: ValueOf<typeof common>): DisplayOptions {
  const groups = (["percent", "size", "temp", "freq", "fraction", "duration"] as const).map((name) => {
    const applicable = Object.entries(shared).filter(([key, value]) => value !== null && key in base[name]);
    return [name, { ...base[name], ...Object.fromEntries(applicable) }];
  });
  return { ...base, ...Object.fromEntries(groups) };
}

export const displayOptions: Option<DisplayOptions> = {
  ...plain,
  rare: true,
  schema: () => object("", { ...fields, common }, { moved: OLDER_KEYS }).schema(),
  read(node, problems, base) {
    const [shared, rest] = splitOff(node, "common");
    const start = shared ? withCommon(base, common.read(shared, problems, common.fallback)) : base;
    return plain.read(rest, problems, start);
  },
};
