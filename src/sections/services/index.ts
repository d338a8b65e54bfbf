import { defineSection } from "../section.ts";
import { options } from "./options.ts";
export const services = defineSection({
  name: "services",
  title: "System services",
  byDefault: {},
  startsFirst: true,
  options,
  loadCollect: () => import("./collect.ts"),
  loadView: () => import("./view.ts"),
  loadAlerts: () => import("./alerts.ts"),
  loadFields: () => import("./fields.ts"),
});
