import { CHECKS } from "../../checks/index.ts";
import { object } from "../../config/object-option.ts";
import { flag, list, text, type ValueOf } from "../../config/option.ts";
import { maxRows, SHARED_OPTIONS } from "../section-options.ts";

export const DEFAULT_ALERT_ROWS = 10;

export const alertsOptions = object(
  "What needs attention in the other sections and in the system, worst first.",
  {
    ...Object.fromEntries(Object.entries(CHECKS).map(([name, { option }]) => [name, option])),
    ignore: list(
      'Alerts to drop, by their id or their whole text; * matches anything, as in "unit:fwupd*".',
      text(""),
    ),
    closing_line: flag(
      "Names the command to run in a banner of more than 12 lines: in the title if the alerts come last, or else in a last line with the worst alert.",
      true,
    ),
    max_rows: maxRows(DEFAULT_ALERT_ROWS),
    ...SHARED_OPTIONS,
  },
);

export type AlertsOptions = ValueOf<typeof alertsOptions>;

export const ALERTS_TITLE = "Needs attention";
