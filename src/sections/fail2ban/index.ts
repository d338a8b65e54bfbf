import { defineSection } from "../section.ts";
import { options } from "./options.ts";
export const fail2ban = defineSection({
  name: "fail2ban",
  title: "Fail2ban",
  byDefault: { optional: true },
  options,
  loadCollect: () => import("./collect.ts"),
  loadView: () => import("./view.ts"),
  loadAlerts: () => import("./alerts.ts"),
  loadFields: () => import("./fields.ts"),
});
