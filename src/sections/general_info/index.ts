import { defineSection } from "../section.ts";
import { options } from "./options.ts";
export const generalInfo = defineSection({
  name: "general_info",
  title: "General",
  byDefault: {},
  options,
  loadCollect: () => import("./collect.ts"),
  loadView: () => import("./view.ts"),
  loadAlerts: () => import("./alerts.ts"),
  loadFields: () => import("./fields.ts"),
});
