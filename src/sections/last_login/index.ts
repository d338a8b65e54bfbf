import { defineSection } from "../section.ts";
import { options } from "./options.ts";
export const lastLogin = defineSection({
  name: "last_login",
  title: "Logins",
  byDefault: {},
  startsFirst: true,
  options,
  loadCollect: () => import("./collect.ts"),
  loadView: () => import("./view.ts"),
  loadFields: () => import("./fields.ts"),
});
