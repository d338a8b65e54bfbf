import { defineSection } from "../section.ts";
import { options } from "./options.ts";
export const network = defineSection({
  name: "network",
  title: "Network",
  isDefault: true,
  byDefault: { optional: true },
  options,
  refresh: "network",
  loadCollect: () => import("./collect.ts"),
  loadView: () => import("./view.ts"),
  loadAlerts: () => import("./alerts.ts"),
  loadFields: () => import("./fields.ts"),
});
