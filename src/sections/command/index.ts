import { defineSection } from "../section.ts";
import { options, validate } from "./options.ts";
export const command = defineSection({
  name: "command",
  title: null,
  options: { ...options, validate },
  loadCollect: () => import("./collect.ts"),
  loadView: () => import("./view.ts"),
  loadAlerts: () => import("./alerts.ts"),
  loadFields: () => import("./fields.ts"),
});
