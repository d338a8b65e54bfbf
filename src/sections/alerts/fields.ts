import type { Alert, Verdict } from "../../model/finding.ts";
import { numberValue } from "../../template/value.ts";
import { defineFields } from "../field-set.ts";
import type { AlertsOptions } from "./options.ts";
import { markOf } from "./view.ts";

const countOf = ({ alerts }: Verdict, wanted: Alert["severity"]) =>
  numberValue(alerts.filter(({ severity }) => severity === wanted).length);

export const fields = defineFields<AlertsOptions, Verdict, Alert>({
  items: ({ alerts }) => alerts,
  namesOf: ({ section }) => [section],
  fields: {
    message: ["What is wrong", ({ message }) => message],
    mark: ["The coloured mark of its severity", markOf],
    severity: ["warning or critical", ({ severity }) => severity],
    section: ["The section that found it", ({ section }) => section],
  },
  totals: {
    verdict: [
      "ok, warning, critical, or unknown if something could not be checked",
      ({ severity, gaps }) => (severity === "ok" && gaps.length > 0 ? "unknown" : severity),
    ],
    critical: ["The number of critical alerts", (verdict) => countOf(verdict, "critical")],
    warnings: ["The number of warnings", (verdict) => countOf(verdict, "warning")],
  },
});
