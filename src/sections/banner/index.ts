import { defineSection } from "../section.ts";
import { options } from "./options.ts";
export const banner = defineSection({
  name: "banner",
  title: null,
  options,
  loadCollect: () => import("./collect.ts"),
  loadView: () => import("./view.ts"),
  loadFields: () => import("./fields.ts"),
});
