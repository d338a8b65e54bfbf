import { colour } from "../../config/colour-option.ts";
import { map } from "../../config/map-option.ts";
import { object } from "../../config/object-option.ts";
import { flag, integer, nullable, rare, refined, scalar, type ValueOf } from "../../config/option.ts";
import { parseSince, SINCE_FORMS } from "../../config/times.ts";
import { SHARED_OPTIONS } from "../section-options.ts";

const since = refined(
  scalar(
    'Leaves out logins that began earlier and have ended. Takes a duration such as "7d", or a time as for last --since.',
    "",
    {
      expected: SINCE_FORMS,
      schema: { type: "string" },
      convert: (node): string | undefined => (node.type === "string" ? node.value : undefined),
    },
  ),
  (value, node, problems) => {
    const now = Date.now();
    const time = parseSince(value, now);
    if (time === null) problems.add("warning", node, `expected ${SINCE_FORMS}`);
    else if (time > now) {
      const advice = value.startsWith("+") ? `; did you mean "-${value.slice(1)}"?` : "";
      problems.add(
        "warning",
        node,
        `"${value}" lies in the future, so only open sessions are shown${advice}`,
      );
    }
    return value;
  },
);

const user = object(
  "",
  {
    max_lines: nullable(integer("The most logins shown for this user; null or 0 for all.", 0, 0)),
    username_colour: nullable(colour("The colour of the user's name.")),
  },
  { positional: ["max_lines", "username_colour"] },
);

export const lastLoginOptions = object(
  "The latest logins, from last.",
  {
    since: nullable(since),
    users: nullable(
      map('Shows only these users, such as {"pi": {"max_lines": 4, "username_colour": "Red"}}.', user),
    ),
    max_lines: integer('The most logins shown when there is no "users"; 0 for all.', 5, 0),
    hide_addresses: flag(
      "Leaves out where logins came from. Every local user can read the login banner.",
      false,
    ),
    max_rows: rare(integer("With more rows than this, open sessions and the newest are shown.", 20, 1)),
    ...SHARED_OPTIONS,
  },
  { positional: ["since", "users"] },
);

export type LoginOptions = ValueOf<typeof lastLoginOptions>;
