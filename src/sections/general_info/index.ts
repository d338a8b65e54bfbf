import { conditionalColour, yellowThenRed } from "../../config/colour-option.ts";
import { object } from "../../config/object-option.ts";
import type { ValueOf } from "../../config/option.ts";
import { defineSection } from "../section.ts";
import { SHARED_OPTIONS } from "../section-options.ts";
import { rowsOption } from "./rows.ts";

const options = object(
  "Host, OS, kernel, uptime, load, memory, swap and CPU.",
  {
    load_avg: conditionalColour("Colours the load, compared as load / cores.", "Green", yellowThenRed(1, 2)),
    memory: conditionalColour(
      "Colours the memory, compared as used / total.",
      "Green",
      yellowThenRed(0.8, 0.9),
    ),
    swap: conditionalColour("Colours the swap, compared as used / total.", "default"),
    cpu_frequency: conditionalColour("Colours the CPU frequency, compared in MHz.", "default"),
    rows: rowsOption,
    ...SHARED_OPTIONS,
  },
  { positional: ["load_avg", "memory", "cpu_frequency"] },
);

export type GeneralOptions = ValueOf<typeof options>;

export const generalInfo = defineSection({
  name: "general_info",
  title: "General",
  isDefault: true,
  options,
  refresh: "parts",
  hasTemplates: ({ rows }) => rows.some(({ format }) => format !== ""),
  loadCollect: () => import("./collect.ts"),
  loadView: () => import("./view.ts"),
  loadAlerts: () => import("./alerts.ts"),
  loadFields: () => import("./fields.ts"),
});
