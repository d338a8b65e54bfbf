import { levelFields } from "../../config/level-option.ts";
import { COUNT } from "../../config/measures.ts";
import { object } from "../../config/object-option.ts";
import { list, nullable, text, type ValueOf } from "../../config/option.ts";
import { cacheSeconds, maxRows, optionalFlag, SHARED_OPTIONS } from "../section-options.ts";

export const fail2banOptions = object(
  "fail2ban's jails. Its levels count a jail's present bans.",
  {
    optional: optionalFlag("somebody is banned"),
    ...levelFields(COUNT, "Green", [{ min: 1, colour: "Cyan", severity: null }]),
    jails: nullable(list("Shows just these jails, and warns of one that is not running.", text(""))),
    max_rows: maxRows(8),
    ...SHARED_OPTIONS,
    cache_seconds: cacheSeconds(900),
  },
  { main: "jails" },
);

export type Fail2banOptions = ValueOf<typeof fail2banOptions>;
