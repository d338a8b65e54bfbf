import type { Source } from "../../model/source.ts";
import type { FoundPlugin } from "../../probes/services/plugins/find.ts";
import { defineSection, type Section } from "../section.ts";
import { pluginOptions, type QueryOptions } from "./options.ts";

/** All of a plugin's sections and alerts, as one section of ours. */
export function pluginSection({ name, path, isEnabled }: FoundPlugin): Section {
  return defineSection({
    name,
    title: null,
    plugin: { isEnabled },
    options: pluginOptions(name, path),
    loadCollect: () => import("./collect.ts"),
    loadView: () => import("./view.ts"),
    loadAlerts: () => import("./alerts.ts"),
    loadFields: () => import("./fields.ts"),
  });
}

/** One question about a plugin's fields, which is shared and cached like a section's data. */
export const pluginQuery: Source<QueryOptions> = {
  name: "plugin:query",
  async loadCollect() {
    const { answerAboutFields: collect, cacheTriggers } = await import("./collect.ts");
    return { collect, cacheTriggers };
  },
};
