import { foldFieldName } from "../template/scope.ts";
import { DATE_FIELDS } from "./date.ts";
import { DESKTOP_FIELDS } from "./desktop.ts";
import type { Field } from "./field.ts";
import { HARDWARE_FIELDS } from "./hardware.ts";
import { OS_FIELDS } from "./os.ts";
import { sectionFields } from "./section-fields.ts";
import { TOKENS } from "./tokens.ts";
import { USAGE_FIELDS } from "./usage.ts";
import { USER_FIELDS } from "./user.ts";

const DOTTED = [
  ...OS_FIELDS,
  ...HARDWARE_FIELDS,
  ...USAGE_FIELDS,
  ...DATE_FIELDS,
  ...USER_FIELDS,
  ...DESKTOP_FIELDS,
];

/** Other tools' names, and older ones of theirs. */
const ALIASES = {
  "builtin.title": "title",
  "builtin.title_sep": "title.sep",
  "builtin.colors": "colors",
  "builtin.colors_light": "colors.light",
  "cpu.cpu": "cpu",
  "ram.ram": "ram",
  "swap.swap": "swap",
  "disk.disk": "disk",
  "os.name.pretty": "os.name",
  "theme.gtk.icons": "theme.gtk.icon",
  "theme.gtk.all.icons": "theme.gtk.all.icon",
  "host-name": "os.hostname",
  cpu_usage: "cpu_percent",
};

const exact = new Map(TOKENS.map((field) => [field.name, field]));
const folded = new Map(DOTTED.map((field) => [foldFieldName(field.name), field]));
const aliases = new Map(Object.entries(ALIASES).map(([alias, name]) => [foldFieldName(alias), name]));

/** `swap_used` is a bare number and `swap.used` is ready-made text, so exact names go before folded ones. */
export async function findField(name: string): Promise<Field | undefined> {
  const key = foldFieldName(name);
  const alias = aliases.get(key);
  const builtIn = exact.get(name) ?? folded.get(key) ?? (alias && (await findField(alias)));
  return builtIn || (await sectionFields(name)).find((field) => foldFieldName(field.name) === key);
}

export const GENERAL_FIELDS = [...DOTTED, ...TOKENS];

export async function allFields(): Promise<Field[]> {
  return [...GENERAL_FIELDS, ...(await sectionFields())];
}
