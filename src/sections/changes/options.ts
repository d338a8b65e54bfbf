import { object } from "../../config/object-option.ts";
import { flag, integer, rare, refined, type ValueOf } from "../../config/option.ts";
import { duration } from "../../config/quantity-option.ts";
import { SHARED_OPTIONS } from "../section-options.ts";

export const CHANGES = "changes";

export const changesOptions = object("What happened since the user's last login.", {
  max_rows: integer("With more kinds of change than this, the last row counts the rest.", 6, 1),
  hide_addresses: flag(
    "Leaves out where logins came from, as it does when set on last_login or sessions.",
    false,
  ),
  optional: rare(flag("Hides the section unless something has happened.", true)),
  ...SHARED_OPTIONS,
  cache_seconds: rare(
    refined(duration("Has no effect here, since no two logins share a period.", 0), () => 0),
  ),
});

export type ChangesOptions = ValueOf<typeof changesOptions>;
