import { object } from "../../config/object-option.ts";
import type { Option } from "../../config/option.ts";
import type { FoundPlugin } from "../../plugins/find.ts";
import { defineSection, type Section } from "../section.ts";
import { pluginOptions, type QueryOptions } from "./options.ts";
import { pluginJson } from "./view.ts";

/** All of a plugin's sections and alerts, as one section of ours. */
export function pluginSection({ name, path, isEnabled }: FoundPlugin): Section {
  return defineSection({
    name,
    title: null,
    isDefault: false,
    plugin: { isEnabled },
    options: pluginOptions(name, path),
    toJson: pluginJson,
    loadSurvey: () => import("./collect.ts"),
    loadCollect: () => import("./collect.ts"),
    loadView: () => import("./view.ts"),
    loadAlerts: () => import("./alerts.ts"),
    loadFields: () => import("./fields.ts"),
  });
}

/** One question about a plugin's fields. As a section it is shared, cached and timed like any other. */
export const pluginQuery = defineSection<QueryOptions, unknown>({
  name: "plugin:query",
  title: null,
  isDefault: false,
  options: object("", {}) as Option<object> as Option<QueryOptions>,
  loadSurvey: () => import("./collect.ts"),
  loadCollect: async () => ({ collect: (await import("./collect.ts")).answerAboutFields }),
  loadView: async () => ({}),
});
