import { defineSection } from "../section.ts";
import { options } from "./options.ts";
export const services = defineSection({
  name: "services",
  title: "System services",
  isDefault: true,
  startsFirst: true,
  options,
  mayBeAbsent: ({ entries }) => Object.values(entries).every(({ optional }) => optional),
  loadCollect: () => import("./collect.ts"),
  loadView: () => import("./view.ts"),
  loadAlerts: () => import("./alerts.ts"),
  loadFields: () => import("./fields.ts"),
});
