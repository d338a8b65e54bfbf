import { defineSection } from "../section.ts";
import { options } from "./options.ts";
export const processes = defineSection({
  name: "processes",
  title: "Processes",
  options,
  loadCollect: () => import("./collect.ts"),
  loadView: () => import("./view.ts"),
  loadAlerts: () => import("./alerts.ts"),
  loadFields: () => import("./fields.ts"),
});
