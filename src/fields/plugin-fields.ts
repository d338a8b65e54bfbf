import type { Display } from "../render/display.ts";
import type { Description, FieldAnswer, Request } from "../sections/plugin/data.ts";
import { isPluginOptions, type PluginOptions, pluginQuery } from "../sections/plugin/index.ts";
import { spansOf } from "../sections/plugin/view.ts";
import { foldFieldName } from "../template/scope.ts";
import { booleanValue, fractionValue, numberValue, textValue, UNSET, type Value } from "../template/value.ts";
import type { Field, Query } from "./field.ts";

function ask({ dataOf }: Query, plugin: PluginOptions, request: Request): Promise<unknown> {
  return dataOf(pluginQuery, { ...plugin, show: null, request });
}

function asValue({ value }: FieldAnswer, display: Display): Value {
  if (value === null) return UNSET;
  if (typeof value === "boolean") return booleanValue(value);
  if (typeof value !== "number") return textValue(spansOf(value, display));
  return Number.isInteger(value) ? numberValue(value) : fractionValue(value, display);
}

async function fieldsOf(query: Query, plugin: PluginOptions): Promise<Field[]> {
  const { fields } = (await ask(query, plugin, { kind: "describe" })) as Description;
  return fields.map(({ name, help }) => ({
    name: `${plugin.name}.${name}`,
    help,
    selects: "ARGUMENT",
    read: async (own) =>
      asValue(
        (await ask(own, plugin, { kind: "field", name, argument: own.selector })) as FieldAnswer,
        own.display,
      ),
  }));
}

/** Every plugin, or the one whose name stands before the first dot. */
function pluginsFor({ config }: Query, fieldName?: string): PluginOptions[] {
  const owner = fieldName === undefined ? null : foldFieldName(/^([^.]+)\./.exec(fieldName)?.[1] ?? "");
  return Object.values(config.sections)
    .filter(isPluginOptions)
    .filter(({ name }) => owner === null || owner === foldFieldName(name));
}

export async function pluginFields(query: Query, fieldName?: string): Promise<Field[]> {
  const lists = pluginsFor(query, fieldName).map((plugin) => fieldsOf(query, plugin).catch(() => []));
  return (await Promise.all(lists)).flat();
}

export async function findPluginField(query: Query, name: string): Promise<Field | undefined> {
  const standIn = (read: Field["read"]): Field => ({ name, help: "", selects: "ARGUMENT", read });
  const [plugin] = pluginsFor(query, name);
  if (!plugin) {
    const isOff = query.config.pluginsOff.some((off) => name.startsWith(`${off}.`));
    return isOff ? standIn(() => UNSET) : undefined;
  }
  return fieldsOf(query, plugin).then(
    (fields) => fields.find((field) => foldFieldName(field.name) === foldFieldName(name)),
    // Whatever a broken plugin is asked for is unknown.
    (error) => standIn(() => Promise.reject(error)),
  );
}
