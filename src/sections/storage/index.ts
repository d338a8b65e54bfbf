import { defineSection } from "../section.ts";
import { options } from "./options.ts";
export const storage = defineSection({
  name: "storage",
  title: "Storage",
  byDefault: {},
  options,
  loadCollect: () => import("./collect.ts"),
  loadView: () => import("./view.ts"),
  loadAlerts: () => import("./alerts.ts"),
  loadFields: () => import("./fields.ts"),
});
