import { defineSection } from "../section.ts";
import { options } from "./options.ts";
export const certificates = defineSection({
  name: "certificates",
  title: "Certificates",
  byDefault: { optional: true },
  options,
  loadCollect: () => import("./collect.ts"),
  loadView: () => import("./view.ts"),
  loadAlerts: () => import("./alerts.ts"),
  loadFields: () => import("./fields.ts"),
});
