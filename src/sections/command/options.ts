import { levelFields } from "../../config/level-option.ts";
import { PRINTED_NUMBER } from "../../config/measures.ts";
import { object } from "../../config/object-option.ts";
import { integer, nullable, template, text, type ValueOf } from "../../config/option.ts";
import type { Node } from "../../config/parse.ts";
import type { Problems } from "../../config/problems.ts";
import { SHARED_OPTIONS } from "../section-options.ts";

export const commandOptions = object(
  "A shell command's output. Its levels apply to output that is a number.",
  {
    run: template("The command, for /bin/sh. A $<field> in it is passed as data.", "script"),
    key: text("Stands before one line of output, or above several; empty prints the output alone."),
    icon: nullable(text("The key's icon, for display.key.type.")),
    ...levelFields(PRINTED_NUMBER, "default", []),
    max_rows: integer("Lines of output beyond this are counted, not shown.", 20, 1),
    ...SHARED_OPTIONS,
  },
  { main: "run" },
);

export type CommandOptions = ValueOf<typeof commandOptions>;

export function validate({ run }: CommandOptions, node: Node, problems: Problems): void {
  if (run.trim() === "")
    problems.add("error", { ...node, length: 1 }, 'expected a "run" key with the command');
}
