import { ALERTS } from "../../config/layout.ts";
import { alertsJson, defineSection } from "../section.ts";
import { options } from "./options.ts";
export const alerts = defineSection({
  name: ALERTS,
  title: "Needs attention",
  isDefault: true,
  options,
  refresh: "parts",
  toJson: alertsJson,
  dependsOn: ({ layout, unshown }) =>
    [...layout, ...unshown]
      .map((entry) => JSON.stringify({ ...entry.options, optional: null, section: entry.section }))
      .sort(),
  loadCollect: () => import("./collect.ts"),
  loadView: () => import("./view.ts"),
  loadFields: () => import("./fields.ts"),
});
