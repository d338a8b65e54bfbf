import type { FieldAnswer, FieldList, FieldRequest } from "../probes/services/plugins/protocol.ts";
import type { Display } from "../render/display.ts";
import { isReservedName } from "../sections/index.ts";
import { pluginQuery } from "../sections/plugin/index.ts";
import { isPluginOptions, type PluginOptions } from "../sections/plugin/options.ts";
import { spansOf } from "../sections/plugin/view.ts";
import { foldFieldName } from "../template/scope.ts";
import { booleanValue, fractionValue, numberValue, textValue, UNSET, type Value } from "../template/value.ts";
import type { Field, Query } from "./field.ts";

function ask({ dataOf }: Query, plugin: PluginOptions, request: FieldRequest): Promise<unknown> {
  return dataOf(pluginQuery, { ...plugin, show: null, request });
}

function asValue({ value }: FieldAnswer, display: Display): Value {
  if (value === null) return UNSET;
  if (typeof value === "boolean") return booleanValue(value);
  if (typeof value !== "number") return textValue(spansOf(value, display));
  return Number.isInteger(value) ? numberValue(value) : fractionValue(value, display);
}

async function fieldsOf(query: Query, plugin: PluginOptions): Promise<Field[]> {
  const fields = (await ask(query, plugin, { kind: "describe" })) as FieldList;
  return fields.map(({ name, help, answer, error }) => ({
    name: `${plugin.name}.${name}`,
    help,
    selects: "ARGUMENT",
    async read(own) {
      const { selector: argument, display } = own;
      if (argument === null && error !== undefined) throw new Error(error);
      if (argument === null && answer) return asValue(answer, display);
      return asValue((await ask(own, plugin, { kind: "field", name, argument })) as FieldAnswer, display);
    },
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
    // Only a plugin's fields cannot be known while it is off.
    const isOff = query.config.off.some((off) => name.startsWith(`${off}.`) && !isReservedName(off));
    return isOff ? standIn(() => UNSET) : undefined;
  }
  return fieldsOf(query, plugin).then(
    (fields) => fields.find((field) => foldFieldName(field.name) === foldFieldName(name)),
    // Whatever a broken plugin is asked for is unknown.
    (error) => standIn(() => Promise.reject(error)),
  );
}
