import { defineSection } from "../section.ts";
import { options } from "./options.ts";
export const sessions = defineSection({
  name: "sessions",
  title: "Sessions",
  options,
  loadCollect: () => import("./collect.ts"),
  loadView: () => import("./view.ts"),
  loadAlerts: () => import("./alerts.ts"),
  loadFields: () => import("./fields.ts"),
});
