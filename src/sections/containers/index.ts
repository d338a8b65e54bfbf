import { defineSection } from "../section.ts";
import { options } from "./options.ts";
export const containers = defineSection({
  name: "containers",
  title: "Containers",
  byDefault: { optional: true },
  options,
  loadCollect: () => import("./collect.ts"),
  loadView: () => import("./view.ts"),
  loadAlerts: () => import("./alerts.ts"),
  loadFields: () => import("./fields.ts"),
});
