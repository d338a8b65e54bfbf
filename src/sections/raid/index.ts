import { defineSection } from "../section.ts";
import { options } from "./options.ts";
export const raid = defineSection({
  name: "raid",
  title: "RAID",
  isDefault: true,
  byDefault: { optional: true },
  options,
  refresh: "disks",
  loadCollect: () => import("./collect.ts"),
  loadView: () => import("./view.ts"),
  loadAlerts: () => import("./alerts.ts"),
  loadFields: () => import("./fields.ts"),
});
