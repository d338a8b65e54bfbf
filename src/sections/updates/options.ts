import { conditionalColour } from "../../config/level-option.ts";
import { COUNT } from "../../config/measures.ts";
import { object } from "../../config/object-option.ts";
import { choice, rare, type ValueOf } from "../../config/option.ts";
import { cacheSeconds, optionalFlag, SHARED_OPTIONS } from "../section-options.ts";

export const updatesOptions = object(
  "Pending package updates, as far as the host knows without the network.",
  {
    optional: optionalFlag("updates are pending"),
    pending: conditionalColour("Levels for the number of updates.", COUNT, "Green", [
      { min: 1, colour: "Cyan", severity: null },
    ]),
    security: conditionalColour("Levels for the number of security updates.", COUNT, "Green", [
      { min: 1, colour: "Yellow", severity: null },
    ]),
    manager: rare(
      choice("The package manager to ask.", "auto", ["auto", "apt", "dnf", "zypper", "pacman", "apk"]),
    ),
    ...SHARED_OPTIONS,
    cache_seconds: cacheSeconds(3600),
  },
);

export type UpdatesOptions = ValueOf<typeof updatesOptions>;
