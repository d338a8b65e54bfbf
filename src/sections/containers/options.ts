import { levelFields, yellowThenRed } from "../../config/level-option.ts";
import { grades } from "../../config/measures.ts";
import { object } from "../../config/object-option.ts";
import { list, nullable, rare, text, type ValueOf } from "../../config/option.ts";
import { maxRows, optionalFlag, SHARED_OPTIONS } from "../section-options.ts";

export const containersOptions = object(
  "Docker and Podman containers. The section is a ConditionalColour itself, compared by grade: 0 is running, 1 restarting or ended with an error, 2 unhealthy, dead or out of memory.",
  {
    optional: optionalFlag("there are containers"),
    ...levelFields(grades(2), "Green", yellowThenRed(1, 2)),
    exclude: list("Containers to skip, by name or Compose project; * matches anything.", text("")),
    sockets: rare(nullable(list("The engines' sockets, in place of the usual ones.", text("")))),
    max_rows: maxRows(12),
    ...SHARED_OPTIONS,
  },
);

export type ContainersOptions = ValueOf<typeof containersOptions>;
