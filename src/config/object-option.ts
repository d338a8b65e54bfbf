import { entryOf } from "../util/lists.ts";
import { type Fields, type Option, rejectValue, schemaOf, type ValuesOf } from "./option.ts";
import type { Node } from "./parse.ts";
import type { Problems } from "./problems.ts";
import { foldName, suggestion } from "./spelling.ts";

export interface Property {
  name: string;
  key: Node;
  value: Node;
}

export function propertiesOf(node: Node): Property[] {
  return (node.children ?? []).flatMap(({ children: [key, value] = [] }) =>
    key && value ? [{ name: String(key.value), key, value }] : [],
  );
}

/** The same object with only some of its properties. */
export function keeping(node: Node, keep: (property: Property) => boolean): Node {
  const children = propertiesOf(node)
    .filter(keep)
    .map(({ key, value }): Node => ({ ...key, type: "property", children: [key, value] }));
  return { ...node, children };
}

/** The value of one key of an object, and the object without that key. */
export function splitOff(node: Node, key: string): [value: Node | undefined, rest: Node] {
  const isKey = ({ name }: Property) => foldName(name) === key;
  const value = node.type === "object" ? propertiesOf(node).findLast(isKey)?.value : undefined;
  return [value, value ? keeping(node, (property) => !isKey(property)) : node];
}

/** The last of each key, with a warning for every repeat. */
function lastOfEach(properties: Property[], problems: Problems, identify?: (name: string) => unknown) {
  const found = new Map<unknown, Property>();
  for (const property of properties) {
    const identity = identify?.(property.name) ?? property.name;
    if (found.has(identity))
      problems.add("warning", property.key, `"${property.name}" is repeated; the last one counts`);
    found.set(identity, property);
  }
  return [...found.values()];
}

interface ObjectRules {
  required?: string[];
  /** Other names for keys. */
  aliases?: Record<string, string>;
  /** Rust sysstatus also takes an object as a list of its values, in this order. */
  positional?: string[];
}

function positionalProperties(node: Node, names: string[] | undefined): Property[] | null {
  if (node.type !== "array" || node.children?.length !== names?.length) return null;
  return (node.children ?? []).map((value, index) => ({ name: names?.[index] ?? "", key: value, value }));
}

function schemasOf(fields: Fields) {
  return Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, schemaOf(field)]));
}

export function object<Declared extends Fields>(
  description: string,
  fields: Declared,
  { required = [], aliases = {}, positional }: ObjectRules = {},
): Option<ValuesOf<Declared>> {
  const names = Object.keys(fields);
  const mapFields = (pick: (field: Option<unknown>) => unknown) =>
    Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, pick(field)]));
  const fieldNamed = (name: string) =>
    names.includes(name)
      ? name
      : (names.find((known) => foldName(known) === foldName(name)) ?? entryOf(aliases, name));
  const shortened = () => names.find((name) => fields[name]?.shortForm) ?? "";
  const shortForm = () => fields[shortened()]?.shortForm?.();
  return {
    description,
    fields,
    expected: "an object",
    fallback: mapFields((field) => field.fallback) as ValuesOf<Declared>,
    schema: () => ({
      type: "object",
      properties: { ...mapFields(schemaOf), ...schemasOf(shortForm()?.fields ?? {}) },
      ...(required.length > 0 ? { required } : {}),
    }),
    read(node, problems, base) {
      const properties = node.type === "object" ? propertiesOf(node) : positionalProperties(node, positional);
      if (!properties) {
        rejectValue(node, problems, "an object in braces");
        return base;
      }
      const values: Record<string, unknown> = { ...base };
      const missing = new Set(required);
      const given = lastOfEach(properties, problems, fieldNamed);
      const short = given.some(({ name }) => !fieldNamed(name)) ? shortForm() : undefined;
      const inShort = given.filter(
        ({ name }) => !fieldNamed(name) && entryOf(short?.fields ?? {}, foldName(name)),
      );
      if (short && inShort[0]) {
        const nodes = Object.fromEntries(inShort.map(({ name, value }) => [foldName(name), value]));
        if (given.some(({ name }) => fieldNamed(name) === shortened()))
          problems.add(
            "warning",
            inShort[0].key,
            `"${inShort[0].name}" is ignored beside "${shortened()}"; remove one of the two`,
          );
        else Object.assign(values, short.expand(nodes, values, problems));
      }
      for (const { name, key, value } of given.filter((property) => !inShort.includes(property))) {
        const known = fieldNamed(name);
        const field = known === undefined ? undefined : fields[known];
        if (known === undefined || !field) {
          problems.add("warning", key, () => `unknown key "${name}" is ignored${suggestion(name, names)}`);
          continue;
        }
        missing.delete(known);
        values[known] = field.read(value, problems, values[known]);
      }
      for (const name of missing)
        problems.add("error", { ...node, length: 1 }, `expected a "${name}" key in this object`);
      return values as ValuesOf<Declared>;
    },
  };
}

/** An object whose keys are the user's own names, matched exactly. */
export function map<Entry>(
  description: string,
  entry: Option<Entry>,
  fallback: Record<string, Entry> = {},
): Option<Record<string, Entry>> {
  return {
    description,
    fallback,
    entry,
    expected: "an object of names",
    schema: () => ({ type: "object", additionalProperties: entry.schema() }),
    read(node, problems, base) {
      if (node.type !== "object") {
        rejectValue(node, problems, 'an object of names, such as {"name": {}}');
        return base;
      }
      const inherited = (name: string) => (base !== fallback && entryOf(base, name)) || entry.fallback;
      const properties = lastOfEach(propertiesOf(node), problems);
      return Object.fromEntries(
        properties.map(({ name, value }) => [name, entry.read(value, problems, inherited(name))]),
      );
    },
  };
}

/**
 * A map that also takes a few options of its own. An entry's value is an object and an option's is not, so
 * an entry may have an option's name.
 */
export function mapWithSettings<Entry, Declared extends Fields>(
  description: string,
  entry: Option<Entry>,
  fallback: Record<string, Entry>,
  fields: Declared,
): Option<ValuesOf<Declared> & { entries: Record<string, Entry> }> {
  const entries = map(description, entry, fallback);
  const settings = object(description, fields);
  const settingNames = Object.keys(fields).map(foldName);
  const isSetting = ({ name, value }: Property) =>
    value.type !== "object" && settingNames.includes(foldName(name));
  return {
    description,
    fields,
    entry,
    expected: entries.expected,
    fallback: { ...settings.fallback, entries: fallback },
    schema: () => ({
      ...entries.schema(),
      properties: Object.fromEntries(
        Object.entries(fields).map(([name, field]) => [name, { anyOf: [schemaOf(field), entry.schema()] }]),
      ),
    }),
    write: ({ entries, ...rest }) => ({ ...rest, ...entries }),
    read(node, problems, base) {
      if (node.type !== "object") return { ...base, entries: entries.read(node, problems, base.entries) };
      const named = keeping(node, (property) => !isSetting(property));
      const own = settings.read(keeping(node, isSetting), problems, base);
      // Settings alone keep the inherited entries, but an empty object means none.
      const keepsEntries = named.children?.length === 0 && node.children?.length !== 0;
      return { ...own, entries: keepsEntries ? base.entries : entries.read(named, problems, base.entries) };
    },
  };
}
