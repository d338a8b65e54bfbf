import { conditionalColour } from "../../config/level-option.ts";
import { COUNT } from "../../config/measures.ts";
import { object } from "../../config/object-option.ts";
import { flag, type ValueOf } from "../../config/option.ts";
import { maxRows, SHARED_OPTIONS } from "../section-options.ts";

export const sessionsOptions = object("Who is logged in now, and the failed logins of the last day.", {
  open: conditionalColour("Levels for the number of open sessions.", COUNT, "default"),
  failed_logins: conditionalColour("Levels for the number of failed logins.", COUNT, "Green", [
    { min: 1, colour: "Cyan", severity: null },
    { min: 1000, colour: "Yellow", severity: null },
  ]),
  hide_addresses: flag(
    "Leaves out where sessions come from. Every local user can read the login banner.",
    false,
  ),
  max_rows: maxRows(10),
  ...SHARED_OPTIONS,
});

export type SessionsOptions = ValueOf<typeof sessionsOptions>;
