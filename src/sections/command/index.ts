import { defineSection } from "../section.ts";
import { options } from "./options.ts";
import { commandJson } from "./view.ts";
export const command = defineSection({
  name: "command",
  title: null,
  isDefault: false,
  options,
  validate({ run }, node, problems) {
    if (run.trim() === "")
      problems.add("error", { ...node, length: 1 }, 'expected a "run" key with the command');
  },
  toJson: commandJson,
  dependsOn: ({ display }) => [display.constants, display.colorAliases],
  loadCollect: () => import("./collect.ts"),
  loadView: () => import("./view.ts"),
  loadAlerts: () => import("./alerts.ts"),
  loadFields: () => import("./fields.ts"),
});
