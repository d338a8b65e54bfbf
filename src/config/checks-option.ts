import { map } from "./map-option.ts";
import { object } from "./object-option.ts";
import { choice, nullable, refined, rejectValue, text, type ValueOf } from "./option.ts";
import { duration } from "./quantity-option.ts";

const fields = object(
  "A file that must be recent, or a command that must succeed.",
  {
    file: nullable(text("The file that must exist, or a glob of which the newest match counts.")),
    max_age: nullable(
      duration('How old the file may be, such as "26h". Without it, any age will do.', 1, { minimum: 1 }),
    ),
    severity: choice("How serious a missing or old file is.", "critical", ["warning", "critical"]),
    run: nullable(text("A command for /bin/sh that exits 0 if fine, 1 on a warning and 2 if critical.")),
    cache_seconds: duration("Runs the check in the background, and keeps its result for this long.", 0),
  },
  { aliases: { command: "run", path: "file" } },
);

export type OwnCheck = ValueOf<typeof fields>;

/** One entry of the config's `checks`. */
export interface NamedCheck extends OwnCheck {
  name: string;
}

function mistakeIn({ file, run, max_age, severity }: OwnCheck): string | null {
  if (file !== null && run !== null) return 'a check takes "file" or "run", not both; make two checks of it';
  if (!(file ?? run)?.trim())
    return 'a check needs a file or a command: write {"file": "/backup/*.tar", "max_age": "26h"} or {"run": "COMMAND"}';
  if (run !== null && max_age !== null)
    return '"max_age" goes with "file"; to run a command less often, write "cache_seconds"';
  if (run !== null && severity !== fields.fallback.severity)
    return '"severity" goes with "file"; a command exits 1 for a warning, and 2 if critical';
  return null;
}

const check = refined(fields, (value, node, problems) => {
  const mistake = mistakeIn(value);
  if (mistake) problems.add("error", { ...node, length: 1 }, mistake);
  return value;
});

const named = map("Your own checks, by name; null turns one off. They appear only as alerts.", check);

/** Unlike a service, a check is nothing without its options, so a list of names will not do. */
export const checksOption: typeof named = {
  ...named,
  schema: () => ({ ...named.schema(), type: "object", items: undefined }),
  read(node, problems, base) {
    if (node.type === "object") return named.read(node, problems, base);
    rejectValue(node, problems, 'checks by name, such as {"Queue": {"run": "COMMAND"}}');
    return base;
  },
};
