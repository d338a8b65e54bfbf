import type { SectionContext, Templates } from "../model/source.ts";
import { type Block, moreNote, worstItems } from "../render/blocks.ts";
import { type FieldTable, toValue } from "../template/field-table.ts";
import type { TemplateArguments } from "../template/scope.ts";
import { numberValue, UNSET, type Value } from "../template/value.ts";

interface Declaration<Options, Data, Item> {
  /** The section's rows. `format` is printed once for each. */
  items(data: Data, options: Options): Item[];
  /** The fields of a row. Their order gives their numbers, so new ones go last. */
  fields: FieldTable<Item, SectionContext<Options>>;
  /** Fields of the section as a whole. `count` is there by itself. */
  totals?: FieldTable<Data, SectionContext<Options>>;
  /** Fields of a row that are numbered after the totals, since those had their numbers first. */
  laterFields?: FieldTable<Item, SectionContext<Options>>;
  /** The names by which `@` selects a row. */
  namesOf?(item: Item): (string | null)[];
  /** Options under which the selected row is collected, even if the config leaves it out. */
  including?(options: Options, name: string): Options;
  badness?(item: Item): number;
  /** Replaces the usual way of printing `format`. */
  format?: SectionFields<Options, Data>["format"];
}

/** What a section offers to templates. */
export interface SectionFields<Options, Data> {
  list: { name: string; help: string; selects: boolean }[];
  /** The fields of the selected row, or else the worst; unset for a row field if there is no such row. */
  read(name: string, data: Data, selector: string | null, context: SectionContext<Options>): Value;
  including(options: Options, name: string): Options;
  format(data: Data, context: SectionContext<Options>, templates: Templates): Promise<Block[]>;
}

export function argumentsOf<Subject, Options>(
  table: FieldTable<Subject, SectionContext<Options>>,
  subject: Subject,
  context: SectionContext<Options>,
): TemplateArguments {
  return Object.entries(table).map(([name, [, read]]) => [name, () => toValue(read(subject, context))]);
}

export function defineFields<Options extends { format: string; max_rows?: number }, Data, Item>(
  declared: Declaration<Options, Data, Item>,
): SectionFields<Options, Data> {
  const { items, fields, laterFields = {}, namesOf, badness = () => 0 } = declared;
  const count: FieldTable<Data, SectionContext<Options>> = {
    count: ["The number of rows", (data, { options }) => numberValue(items(data, options).length)],
  };
  const totals = { ...declared.totals, ...(namesOf && !declared.totals?.count ? count : {}) };
  const describe = (table: FieldTable<never, SectionContext<Options>>, selects: boolean) =>
    Object.entries(table).map(([name, [help]]) => ({ name, help, selects }));

  return {
    list: [
      ...describe(fields, namesOf !== undefined),
      ...describe(totals, false),
      ...describe(laterFields, namesOf !== undefined),
    ],
    read(name, data, selector, context) {
      const field = fields[name] ?? laterFields[name];
      if (!field) return toValue(totals[name]?.[1](data, context));
      const candidates = items(data, context.options).filter(
        (item) => selector === null || (namesOf?.(item).includes(selector) ?? true),
      );
      const [item] = worstItems(candidates, 1, badness).shown;
      return item === undefined ? UNSET : toValue(field[1](item, context));
    },
    including: declared.including ?? ((options) => options),
    async format(data, context, templates) {
      if (declared.format) return declared.format(data, context, templates);
      const { options } = context;
      const { shown, hidden } = worstItems(items(data, options), options.max_rows ?? Infinity, badness);
      const own = (item: Item) => [
        ...argumentsOf(fields, item, context),
        ...argumentsOf(totals, data, context),
        ...argumentsOf(laterFields, item, context),
      ];
      const lines = (
        await Promise.all(shown.map((item) => templates.evaluate(options.format, own(item))))
      ).flat();
      return lines.length > 0 ? [{ kind: "lines", lines }, ...moreNote(hidden)] : [];
    },
  };
}
