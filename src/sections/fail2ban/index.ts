import { defineSection } from "../section.ts";
import { options } from "./options.ts";
export const fail2ban = defineSection({
  name: "fail2ban",
  title: "Fail2ban",
  isDefault: true,
  byDefault: { optional: true },
  options,
  loadSurvey: () => import("./collect.ts"),
  loadCollect: () => import("./collect.ts"),
  loadView: () => import("./view.ts"),
  loadAlerts: () => import("./alerts.ts"),
  loadFields: () => import("./fields.ts"),
});
