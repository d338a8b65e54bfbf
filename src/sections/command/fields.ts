import type { SectionContext } from "../../model/source.ts";
import type { FieldTable } from "../../template/field-table.ts";
import { linesValue, numberValue } from "../../template/value.ts";
import { argumentsOf, defineFields } from "../field-set.ts";
import type { CommandOutput } from "./collect.ts";
import type { CommandOptions } from "./options.ts";
import { arrange, colouredLines } from "./view.ts";

const table: FieldTable<CommandOutput, SectionContext<CommandOptions>> = {
  output: [
    "What the command printed",
    (output, context) => linesValue(colouredLines(output, context), output.number),
  ],
  number: ["The output, if it is a number", ({ number }) => numberValue(number)],
  "exit-code": ["The command's exit code", ({ exit_code }) => numberValue(exit_code)],
};

export const fields = defineFields({
  items: (output: CommandOutput) => [output],
  fields: table,
  format: async (output, context, templates) =>
    arrange(
      await templates.evaluate(context.options.format, argumentsOf(table, output, context)),
      context.options,
    ),
});
