import { defineSection } from "../section.ts";
import { options } from "./options.ts";
import { bannerJson } from "./view.ts";
export const banner = defineSection({
  name: "banner",
  title: null,
  isDefault: false,
  options,
  toJson: bannerJson,
  dependsOn: ({ display }) => [display.constants, display.colorAliases],
  loadCollect: () => import("./collect.ts"),
  loadView: () => import("./view.ts"),
  loadFields: () => import("./fields.ts"),
});
