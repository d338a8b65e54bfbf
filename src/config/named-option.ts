// Single things of a section, such as mounts or sensors: a list of their names, or an object of names and settings.

import { map } from "./map-option.ts";
import { filterProperties, object, type Property } from "./object-option.ts";
import {
  type Fields,
  flag,
  list,
  nullable,
  type Option,
  rare,
  rejectValue,
  text,
  type ValuesOf,
} from "./option.ts";
import { foldName } from "./spelling.ts";

/** It keeps the form that the config has, so that it is printed as it was written. */
export type Named<Settings> = string[] | Record<string, Settings>;

const DISPLAY_NAME = { display_name: nullable(text("The name that is shown.")) };

export function settings<Declared extends Fields>(fields: Declared) {
  return object("", { ...DISPLAY_NAME, ...fields });
}

/** For a section that is a level table itself. A thing has the table's keys only if the config gives it some. */
export function settingsWithTable<Declared extends Fields, Table extends object>(
  fields: Declared,
  table: Option<Table>,
): Option<ValuesOf<typeof DISPLAY_NAME & Declared> & Partial<Table>> {
  const own = settings(fields) as Option<ValuesOf<typeof DISPLAY_NAME & Declared> & Partial<Table>>;
  const propertiesIn = (option: Option<unknown>) => option.schema().properties as object;
  const tableKeys = () =>
    Object.entries(table.fields ?? {}).flatMap(([key, field]) => [
      key,
      ...Object.keys({ ...field.shortForm?.().fields, ...field.shortForm?.().aliases }),
    ]);
  const isOfTable = ({ name }: Property) => tableKeys().map(foldName).includes(foldName(name));
  return {
    ...own,
    schema: () => ({ type: "object", properties: { ...propertiesIn(own), ...propertiesIn(table) } }),
    read(node, problems, base) {
      if (node.type !== "object") return own.read(node, problems, base);
      const levels = filterProperties(node, isOfTable);
      const rest = filterProperties(node, (property) => !isOfTable(property));
      const values = own.read(rest, problems, base);
      return levels.children?.length
        ? (table.read(levels, problems, { ...table.fallback, ...values }) as never)
        : values;
    },
  };
}

/** Text alone is the display name, and `true` asks for nothing more. */
function withShortForms<Settings>(full: Option<Settings>): Option<Settings> {
  return {
    ...full,
    schema: () => ({ anyOf: [full.schema(), { type: "string" }, { const: true }] }),
    read(node, problems, base) {
      if (node.type === "object") return full.read(node, problems, base);
      if (node.type === "string") return { ...base, display_name: node.value };
      if (node.value !== true)
        rejectValue(node, problems, "a display name in quotes, or an object in braces");
      return base;
    },
  };
}

export function named<Settings>(
  description: string,
  entry: Option<Settings>,
  fallback: string[] = [],
): Option<Named<Settings>> {
  const [asList, asObject] = [list("", text("")), map("", withShortForms(entry))];
  return {
    description,
    fallback,
    entry,
    expected: asObject.expected,
    schema: () => ({ anyOf: [asList.schema(), asObject.schema()] }),
    read(node, problems, base) {
      const withSettings = (names: string[]) =>
        Object.fromEntries(names.map((name) => [name, entry.fallback]));
      const beneath = Array.isArray(base) ? withSettings(base) : base;
      if (node.type === "object") return asObject.read(node, problems, beneath);
      const names = asList.read(node, problems, namesIn(base));
      if (!problems.merges) return names;
      const all = [...new Set([...namesIn(base), ...names])];
      return Array.isArray(base) ? all : { ...withSettings(all), ...base };
    },
  };
}

export function showOthers(things: string, fallback: boolean): Option<boolean> {
  return rare(flag(`Also shows and watches the ${things} that are not named.`, fallback));
}

export function namesIn(things: Named<unknown> | null): string[] {
  return Array.isArray(things) ? things : Object.keys(things ?? {});
}

/** Each name with its settings, of which a list has none. */
export function entriesIn<Settings>(things: Named<Settings> | null): [string, Partial<Settings>][] {
  return Array.isArray(things) ? things.map((name) => [name, {}]) : Object.entries(things ?? {});
}

/** A thing's own level table, or else its section's. */
export function tableOf<Table extends { levels: unknown }>(
  own: Partial<Table> | undefined,
  shared: Table,
): Table {
  return own?.levels === undefined ? shared : (own as Table);
}
