import { conditionalColour } from "../../config/level-option.ts";
import { mapWithSettings } from "../../config/map-option.ts";
import { BYTES } from "../../config/measures.ts";
import { object } from "../../config/object-option.ts";
import { flag, nullable, onOrOff, rare, text, type ValueOf } from "../../config/option.ts";
import { maxRows, SHARED_OPTIONS } from "../section-options.ts";

export const unitOptions = object(
  "",
  {
    memory_usage: onOrOff(
      conditionalColour(
        "Levels for the unit's memory, in bytes or with a unit such as 2G.",
        BYTES,
        "default",
      ),
    ),
    optional: flag("Hides the unit where it is not installed.", false),
    required: flag("Raises a critical alert if the unit is stopped, disabled or not installed.", false),
    user: flag("Asks the user's own service manager.", false),
    display_name: nullable(text("The name shown in place of the unit's.")),
  },
  { positional: ["memory_usage"] },
);

const COMMON_UNITS =
  "ssh sshd cron crond docker nginx apache2 httpd caddy postgresql mariadb mysql fail2ban".split(" ");

export const servicesOptions = mapWithSettings(
  'The state and memory of systemd units, by name. ".service" is added to a name with no unit suffix.',
  unitOptions,
  Object.fromEntries(COMMON_UNITS.map((name) => [name, { ...unitOptions.fallback, optional: true }])),
  { max_rows: rare(maxRows(20)), ...SHARED_OPTIONS },
);

/** Whether the list asks nothing of a host that has no systemd. */
export function isAllOptional({ entries }: ServicesOptions): boolean {
  return Object.values(entries).every(({ optional, required }) => optional && !required);
}

export type ServicesOptions = ValueOf<typeof servicesOptions>;
