import { defineSection } from "../section.ts";
import { options } from "./options.ts";
export const temperature = defineSection({
  name: "temperature",
  title: "Temperatures",
  byDefault: {},
  options,
  loadCollect: () => import("./collect.ts"),
  loadView: () => import("./view.ts"),
  loadAlerts: () => import("./alerts.ts"),
  loadFields: () => import("./fields.ts"),
});
