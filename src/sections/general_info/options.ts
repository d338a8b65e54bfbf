import { autoColour, conditionalColour, yellowThenRed } from "../../config/level-option.ts";
import { CORES, MEGAHERTZ, SHARE } from "../../config/measures.ts";
import { object } from "../../config/object-option.ts";
import {
  choice,
  flag,
  list,
  nullable,
  rare,
  refined,
  template,
  text,
  type ValueOf,
  withShorthand,
} from "../../config/option.ts";
import { SHARED_OPTIONS } from "../section-options.ts";

/** Each row's key and Nerd Font icon. */
export const ROWS = {
  host: ["Host", "\uf233"],
  os: ["OS", "\uf17c"],
  kernel: ["Kernel", "\uf013"],
  uptime: ["Uptime", "\uf017"],
  load: ["Load", "\uf0e4"],
  memory: ["Memory", "\uefc5"],
  swap: ["Swap", "\uf0ec"],
  cpu: ["CPU", "\uf2db"],
} as const;

export type RowName = keyof typeof ROWS;
const NAMES = Object.keys(ROWS) as RowName[];

const rowName = choice("Which row.", "host", NAMES, { hostname: "host", load_avg: "load", ram: "memory" });

const fullRow = object(
  "",
  {
    row: rowName,
    key: nullable(text("Replaces the row's key; empty prints the value alone.")),
    icon: nullable(text("Replaces the row's icon.")),
    format: template("A template over the row's own fields.", "row"),
  },
  { required: ["row"] },
);

const row = refined(fullRow, (value, node, problems) => {
  const site = problems.templates.at(-1);
  if (site?.node.parent?.parent === node) site.row = value.row;
  return value;
});

export type RowOptions = ValueOf<typeof row>;

const rowsOption = rare(
  list(
    "The rows, in order. Each is a name, or an object with the keys below.",
    withShorthand(row, rowName, (name) => ({ ...row.fallback, row: name })),
    NAMES.map((name) => ({ ...row.fallback, row: name })),
  ),
);

export const generalInfoOptions = object(
  "Host, OS, kernel, uptime, load, memory, swap and CPU.",
  {
    load_avg: autoColour(
      'Levels for the load per core. "auto" is yellow when it stays at 1 or more, and red from 2.',
      CORES,
      "Green",
      yellowThenRed(1, 2),
    ),
    load_per_core: rare(
      flag("Set it to false if your levels in load_avg are for the whole load, not the load per core.", true),
    ),
    memory: autoColour(
      'Levels for the share of memory in use. "auto" is yellow from 80% and red from 90%, not counting huge pages.',
      SHARE,
      "Green",
      yellowThenRed(0.8, 0.9),
    ),
    swap: conditionalColour("Levels for the share of swap in use.", SHARE, "default"),
    cpu_frequency: conditionalColour("Levels for the CPU frequency, in MHz.", MEGAHERTZ, "default"),
    rows: rowsOption,
    ...SHARED_OPTIONS,
  },
  { main: "rows", positional: ["load_avg", "memory", "cpu_frequency"] },
);

export type GeneralOptions = ValueOf<typeof generalInfoOptions>;
