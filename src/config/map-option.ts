import { entryOf } from "../util/lists.ts";
import { filterProperties, lastOfEach, object, type Property, propertiesOf } from "./object-option.ts";
import { type Fields, type Option, REST, rejectValue, schemaOf, type ValuesOf } from "./option.ts";
import type { Node } from "./parse.ts";
import { namesIn } from "./plain-forms.ts";
import { foldName } from "./spelling.ts";

function emptyAt({ offset, length }: Node): Node {
  return { type: "object", offset, length, children: [] };
}

/**
 * An object whose keys are the user's own names, matched exactly. Where an entry is a group of options, a
 * list of names or `true` gives each its defaults, and `false` leaves one out.
 */
export function map<Entry>(
  description: string,
  entry: Option<Entry>,
  fallback: Record<string, Entry> = {},
): Option<Record<string, Entry>> {
  const isGroup = entry.fields !== undefined;
  return {
    description,
    fallback,
    entry,
    expected: "an object of names",
    schema: () =>
      isGroup
        ? {
            type: ["object", "array", "string"],
            items: { type: "string" },
            additionalProperties: { anyOf: [entry.schema(), { type: ["boolean", "null"] }] },
          }
        : { type: "object", additionalProperties: { anyOf: [entry.schema(), { enum: [null, false] }] } },
    read(node, problems, base) {
      const listed = isGroup
        ? namesIn(node)
            ?.filter(({ value }) => !(problems.merges && value === REST))
            .map((key) => ({ name: key.value, key, value: emptyAt(key) }))
        : null;
      if (node.type !== "object" && !listed) {
        rejectValue(
          node,
          problems,
          isGroup ? 'a list of names, or an object such as {"name": {}}' : 'an object such as {"name": …}',
        );
        return base;
      }
      // Whoever names one of the built-in entries means it, so it does not stay optional.
      const inherited = (name: string) =>
        (entryOf(base, name) !== entryOf(fallback, name) && entryOf(base, name)) || entry.fallback;
      const entries = new Map(problems.merges ? Object.entries(base) : []);
      for (const { name, key, value } of lastOfEach(listed ?? propertiesOf(node), problems)) {
        const isOption = !value.children && value.type !== "null" && entryOf(entry.fields ?? {}, name);
        const spelt = isGroup && value.value === true ? emptyAt(value) : value;
        if (isOption)
          problems.add("error", key, `"${name}" belongs inside an entry, as in "NAME": {"${name}": …}`);
        else if (value.type === "null" || value.value === false) entries.delete(name);
        else entries.set(name, entry.read(spelt, problems, inherited(name)));
      }
      return Object.fromEntries(entries);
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
      const named = filterProperties(node, (property) => !isSetting(property));
      const own = settings.read(filterProperties(node, isSetting), problems, base);
      // Settings alone keep the inherited entries, but an empty object means none.
      const keepsEntries = named.children?.length === 0 && node.children?.length !== 0;
      return { ...own, entries: keepsEntries ? base.entries : entries.read(named, problems, base.entries) };
    },
  };
}
