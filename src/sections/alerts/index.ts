import { ALERTS } from "../../config/layout.ts";
import type { Verdict } from "../../model/finding.ts";
import { defineSection } from "../section.ts";
import { type AlertsOptions, options } from "./options.ts";
export const alerts = defineSection<AlertsOptions, Verdict>({
  name: ALERTS,
  title: "Needs attention",
  byDefault: {},
  options,
  loadCollect: null,
  loadView: () => import("./view.ts"),
  loadFields: () => import("./fields.ts"),
});
