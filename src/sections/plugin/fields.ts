import { defineFields } from "../field-set.ts";
import type { PluginData } from "./collect.ts";
import type { PluginOptions } from "./options.ts";

/** A plugin's `format` is printed once, and names its fields in full, as in `{git.branch}`. */
export const fields = defineFields<PluginOptions, PluginData, PluginData>({
  items: (data) => [data],
  fields: {},
});
