import { entryOf } from "../util/lists.ts";
import { type Fields, type Option, rejectValue, type ShortForm, schemaOf, type ValuesOf } from "./option.ts";
import type { Node } from "./parse.ts";
import { namesIn, nested } from "./plain-forms.ts";
import type { Problems } from "./problems.ts";
import { foldName } from "./spelling.ts";
import { unknownKeyAdvice } from "./unknown-key.ts";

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
export function filterProperties(node: Node, keep: (property: Property) => boolean): Node {
  const children = propertiesOf(node)
    .filter(keep)
    .map(({ key, value }): Node => ({ ...key, type: "property", children: [key, value] }));
  return { ...node, children };
}

/** The value of one key of an object, and the object without that key. */
export function splitOff(node: Node, key: string): [value: Node | undefined, rest: Node] {
  const isKey = ({ name }: Property) => foldName(name) === key;
  const value = node.type === "object" ? propertiesOf(node).findLast(isKey)?.value : undefined;
  return [value, value ? filterProperties(node, (property) => !isKey(property)) : node];
}

/** The last of each key, with a warning for every repeat. */
export function lastOfEach(properties: Property[], problems: Problems, identify?: (name: string) => unknown) {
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
  /** The key whose text or list of names may stand for the whole object, as in `"command": "uptime"`. */
  main?: string;
  /** Keys of an older format, each with the keys that lead to its present place. */
  moved?: Record<string, string[]>;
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

/** The key among `fields` that has a short form, and that form. */
function shortFormIn(fields: Fields): [long: string, form: ShortForm] | [] {
  const [name, field] = Object.entries(fields).find(([, each]) => each.shortForm) ?? [];
  return name && field?.shortForm ? [name, field.shortForm()] : [];
}

function fieldAt(fields: Fields, [name = "", ...rest]: string[]): Option<unknown> | undefined {
  return rest.length === 0 ? fields[name] : fieldAt(fields[name]?.fields ?? {}, rest);
}

/** The outermost object of each reading, in which a misplaced key is looked for. */
const roots = new WeakMap<Problems, Option<unknown>>();

export function object<Declared extends Fields>(
  description: string,
  fields: Declared,
  { required = [], aliases = {}, moved = {}, main, positional }: ObjectRules = {},
): Option<ValuesOf<Declared>> {
  const names = Object.keys(fields);
  const fieldNamed = (name: string) =>
    names.includes(name)
      ? name
      : (names.find((known) => foldName(known) === foldName(name)) ?? entryOf(aliases, name));

  const takesNames = () => fields[main ?? ""]?.expected !== "text";

  /** Reads the keys that are no field's own into `values`. */
  function readOthers(
    others: Property[],
    given: string[],
    values: Record<string, unknown>,
    problems: Problems,
  ) {
    const [long = "", short] = shortFormIn(fields);
    const shortNames = Object.keys(short?.fields ?? {});
    const shortValues: Record<string, Node> = {};
    for (const { name, key, value } of others) {
      const [first = "", ...rest] =
        Object.entries(moved).find(([old]) => foldName(old) === foldName(name))?.[1] ?? [];
      const shortName = shortNames.find(
        (each) => each === (entryOf(short?.aliases ?? {}, foldName(name)) ?? foldName(name)),
      );
      const home = fields[first];
      if (home) values[first] = home.read(nested(rest, value), problems, values[first]);
      else if (shortName && given.includes(long))
        problems.add("warning", key, `"${name}" is ignored beside "${long}"; remove one of the two`);
      else if (shortName) shortValues[shortName] = value;
      else {
        const advice = () =>
          unknownKeyAdvice(name, option, [...shortNames, ...names], roots.get(problems) ?? option);
        problems.add("warning", key, () => `unknown key "${name}" is ignored${advice()}`);
      }
    }
    if (short && Object.keys(shortValues).length > 0)
      Object.assign(values, short.expand(shortValues, values, problems));
  }

  const option: Option<ValuesOf<Declared>> = {
    description,
    fields,
    expected: "an object",
    fallback: Object.fromEntries(names.map((name) => [name, fields[name]?.fallback])) as ValuesOf<Declared>,
    schema: () => ({
      ...(main
        ? { type: ["object", "string", ...(takesNames() ? ["array"] : [])], items: { type: "string" } }
        : { type: "object" }),
      properties: {
        ...schemasOf({ ...fields, ...shortFormIn(fields)[1]?.fields }),
        ...Object.fromEntries(
          Object.entries(moved).map(([old, path]) => [old, fieldAt(fields, path)?.schema()]),
        ),
      },
      ...(required.length > 0 ? { required } : {}),
    }),
    read(written, problems, base) {
      if (!roots.has(problems)) roots.set(problems, option);
      const isMainValue = main && (takesNames() ? namesIn(written)?.length : written.type === "string");
      const node = isMainValue ? nested([main], written) : written;
      const properties = node.type === "object" ? propertiesOf(node) : positionalProperties(node, positional);
      if (!properties) {
        rejectValue(node, problems, `an object in braces, such as ${outline(fields, required)}`);
        return base;
      }
      const values: Record<string, unknown> = { ...base };
      const given = lastOfEach(properties, problems, fieldNamed);
      const givenNames = given.flatMap(({ name }) => fieldNamed(name) ?? []);
      const others = given.filter(({ name }) => fieldNamed(name) === undefined);
      if (others.length > 0) readOthers(others, givenNames, values, problems);
      for (const { name, value } of given) {
        const known = fieldNamed(name);
        if (known !== undefined) values[known] = fields[known]?.read(value, problems, values[known]);
      }
      for (const name of required.filter((each) => !givenNames.includes(each)))
        problems.add(
          "error",
          { ...node, length: 1 },
          `expected a "${name}" key in this object, with ${fields[name]?.expected}`,
        );
      return values as ValuesOf<Declared>;
    },
  };
  return option;
}

/** An object's most telling keys, as they are typed. */
function outline(fields: Fields, required: string[]): string {
  const short = Object.keys(shortFormIn(fields)[1]?.fields ?? {});
  const keys = [required, short].find(({ length }) => length > 0) ?? Object.keys(fields).slice(0, 1);
  return `{${keys.map((key) => `"${key}": …`).join(", ")}}`;
}
