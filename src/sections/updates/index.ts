import { defineSection } from "../section.ts";
import { options } from "./options.ts";
export const updates = defineSection({
  name: "updates",
  title: "Updates",
  isDefault: true,
  byDefault: { optional: true },
  options,
  loadSurvey: () => import("./collect.ts"),
  loadCollect: () => import("./collect.ts"),
  loadView: () => import("./view.ts"),
  loadAlerts: () => import("./alerts.ts"),
  loadFields: () => import("./fields.ts"),
});
