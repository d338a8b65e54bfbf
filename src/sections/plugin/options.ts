import { filterProperties, object, propertiesOf } from "../../config/object-option.ts";
import { list, nullable, type Option, text, type ValueOf } from "../../config/option.ts";
import { plainValue } from "../../config/parse.ts";
import { foldName } from "../../config/spelling.ts";
import type { FieldRequest, PluginSetup } from "../../probes/services/plugins/protocol.ts";
import { maxRows, SHARED_OPTIONS } from "../section-options.ts";

/** The keys that sysstatus reads itself. Every other key is the plugin's. */
export const OWN_KEYS = {
  show: nullable(list("Shows only these of the plugin's sections. An empty list shows none.", text(""))),
  max_rows: maxRows(20),
  ...SHARED_OPTIONS,
};

const ownOptions = object("", OWN_KEYS);

export type PluginOptions = ValueOf<typeof ownOptions> & PluginSetup;

export function isPluginOptions(options: object | undefined): options is PluginOptions {
  return options !== undefined && "settings" in options;
}

export function pluginOptions(name: string, path: string): Option<PluginOptions> {
  const isOwn = (key: string) => Object.keys(OWN_KEYS).some((own) => foldName(own) === foldName(key));
  return {
    description: "",
    expected: ownOptions.expected,
    schema: ownOptions.schema,
    fallback: { ...ownOptions.fallback, name, path, settings: {} },
    write: ({ name: _, path: __, settings, ...own }) => ({ ...settings, ...own }),
    read(node, problems, base) {
      const ownPart =
        node.type === "object" ? filterProperties(node, (property) => isOwn(property.name)) : node;
      const given = propertiesOf(node).flatMap((property) =>
        isOwn(property.name) ? [] : [[property.name, plainValue(property.value)]],
      );
      const settings = { ...base.settings, ...Object.fromEntries(given) };
      return { ...base, ...ownOptions.read(ownPart, problems, base), settings };
    },
  };
}

export type QueryOptions = PluginOptions & { request: FieldRequest };
