import type { SectionContext } from "../../model/source.ts";
import { type Block, moreNote } from "../../render/blocks.ts";
import { levelText } from "../../render/levels.ts";
import { type Content, plainText } from "../../render/text.ts";
import type { CommandOutput } from "./collect.ts";
import type { CommandOptions } from "./options.ts";

type Context = SectionContext<CommandOptions>;

export function colouredLines({ lines, number }: CommandOutput, { options, display }: Context): Content[] {
  return lines.map((line) => levelText(line, options, number, display.color));
}

/** One line is a row beside its key, and several are a block under it. */
export function arrange(lines: Content[], { key, icon, max_rows }: CommandOptions): Block[] {
  const row = (value: Content): Block => ({ kind: "rows", rows: [{ key, icon: icon ?? "\uf120", value }] });
  if (lines.length <= 1) return lines.map(row);
  const hasKey = key.trim() !== "";
  const shown = lines.slice(0, max_rows).map((line) => (hasKey ? ["    ", line] : line));
  return [
    ...(hasKey ? [row("")] : []),
    { kind: "lines", lines: shown },
    ...moreNote(lines.length - max_rows),
  ];
}

export function view(output: CommandOutput, context: Context): Block[] {
  return arrange(colouredLines(output, context), context.options);
}

export function toJson({ key, lines, number, exit_code }: CommandOutput): object {
  return { key, output: lines.map(plainText).join("\n"), number, exit_code };
}
