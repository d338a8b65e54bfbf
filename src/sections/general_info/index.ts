import { defineSection } from "../section.ts";
import { options } from "./options.ts";
export const generalInfo = defineSection({
  name: "general_info",
  title: "General",
  isDefault: true,
  options,
  refresh: "parts",
  hasTemplates: ({ rows }) => rows.some(({ format }) => format !== ""),
  loadCollect: () => import("./collect.ts"),
  loadView: () => import("./view.ts"),
  loadAlerts: () => import("./alerts.ts"),
  loadFields: () => import("./fields.ts"),
});
