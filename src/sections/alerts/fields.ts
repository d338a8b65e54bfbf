import type { Alert, Verdict } from "../../model/finding.ts";
import { formatDateTime } from "../../render/time.ts";
import { numberValue, quantityValue, textValue } from "../../template/value.ts";
import { defineFields } from "../field-set.ts";
import type { AlertsOptions } from "./options.ts";
import { markOf } from "./view.ts";

const countOf = ({ alerts }: Verdict, wanted: Alert["severity"]) =>
  numberValue(alerts.filter(({ severity }) => severity === wanted).length);

export const fields = defineFields<AlertsOptions, Verdict, Alert>({
  items: ({ alerts }) => alerts,
  namesOf: ({ section, id }) => [section, id],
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
    count: ["The number of rows", ({ alerts }) => numberValue(alerts.length)],
    snoozed: ["The number of snoozed alerts", ({ snoozed }) => numberValue(snoozed.length)],
  },
  laterFields: {
    id: ["Its lasting name, such as disk:/var", ({ id }) => id],
    detail: ["A few words more", ({ detail }) => textValue(detail)],
    next: ["The command to run next", ({ next }) => textValue(next)],
    since: [
      "When it began",
      ({ since }, { now, display }) =>
        quantityValue(since && Math.floor(since / 1000), (time) =>
          formatDateTime(new Date(time * 1000), now, display),
        ),
    ],
  },
});
