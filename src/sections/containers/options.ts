import { levelFields, yellowThenRed } from "../../config/level-option.ts";
import { grades } from "../../config/measures.ts";
import { named, settingsWithTable, showOthers } from "../../config/named-option.ts";
import { object } from "../../config/object-option.ts";
import { choice, flag, list, nullable, rare, text, type ValueOf } from "../../config/option.ts";
import { maxRows, optionalFlag, SHARED_OPTIONS } from "../section-options.ts";

const levels = levelFields(grades(2), "Green", yellowThenRed(1, 2));
const table = object("", levels);
const style = choice("Gives a project a row for each container, or one row that counts them.", "full", [
  "full",
  "count",
]);
const presence = {
  optional: flag("Raises no alert if it is missing.", false),
  required: flag("Raises a critical alert if it is missing, or if a container is not running.", false),
};

export const containersOptions = object(
  "Docker and Podman containers. Its levels apply to a grade: 0 is running; 1 is restarting or ended with an error; 2 is unhealthy, dead or out of memory.",
  {
    optional: optionalFlag("there are containers"),
    ...levels,
    names: rare(
      named(
        'Containers that must exist, such as ["db"] or {"shop-web-1": "Shop"}.',
        settingsWithTable(presence, table),
      ),
    ),
    projects: rare(
      named(
        "Compose projects that must have containers, each by its name or its directory.",
        settingsWithTable({ ...presence, style: nullable(style) }, table),
      ),
    ),
    show_others: showOthers("containers", true),
    style: rare(style),
    exclude: list("Containers to skip, by name or Compose project; * matches anything.", text("")),
    sockets: rare(nullable(list("The engines' sockets, in place of the usual ones.", text("")))),
    max_rows: maxRows(12),
    ...SHARED_OPTIONS,
  },
);

export type ContainersOptions = ValueOf<typeof containersOptions>;
