import { conditionalColour } from "../../config/colour-option.ts";
import { object } from "../../config/object-option.ts";
import { flag, list, nullable, text, type ValueOf } from "../../config/option.ts";
import { maxRows, SHARED_OPTIONS } from "../section-options.ts";

const forecastLevels = conditionalColour(
  "Judges a steadily filling disk, compared in days until it is full; null for no forecast.",
  "Red",
  [
    { min: 1, colour: "Yellow", severity: null },
    { min: 14, colour: "Green", severity: null },
  ],
);

export const options = object("What needs attention in the other sections and in the system, worst first.", {
  failed_units: flag("Reports every failed systemd unit, whether services lists it or not.", true),
  reboot: flag("Reports that a reboot is required, or that a newer kernel waits for one.", true),
  forecast: nullable(forecastLevels, forecastLevels.fallback),
  ignore: list('Alerts to drop, by their whole text; * matches anything, as in "fwupd-refresh *".', text("")),
  max_rows: maxRows(10),
  ...SHARED_OPTIONS,
});

export type AlertsOptions = ValueOf<typeof options>;
