import type { SectionContext } from "../../model/source.ts";
import { type Arrays, type DiskArray, gradeOf } from "../../probes/storage/disk-array.ts";
import { type Block, type Column, moreNote, note, worstItems } from "../../render/blocks.ts";
import { levelText } from "../../render/levels.ts";
import type { Content } from "../../render/text.ts";
import { condition } from "./alerts.ts";
import type { RaidOptions } from "./options.ts";

type Context = SectionContext<RaidOptions>;

const COLUMNS: Column[] = [
  { header: "Array", overflow: "cut" },
  { header: "Level", dropOrder: 1 },
  { header: "State", overflow: "cut" },
];

export function stateText(array: DiskArray, { options, display }: Context): Content {
  return levelText(condition(array).replace(/^(?:is|has) /, ""), options, gradeOf(array), display.color);
}

export function isWorthShowing({ arrays, errors }: Arrays): boolean {
  return errors.length > 0 || arrays.some((array) => gradeOf(array) > 0 || array.activity === "resyncing");
}

export function view({ arrays, errors }: Arrays, context: Context): Block[] {
  const { shown, hidden } = worstItems(arrays, context.options.max_rows, gradeOf);
  const rows = shown.map((array) => [array.name, array.level ?? "-", stateText(array, context)]);
  return [{ kind: "table", columns: COLUMNS, rows }, ...moreNote(hidden), ...errors.map(note)];
}
