import { DIM } from "./style.ts";
import { type Content, styled } from "./text.ts";

export interface Row {
  /** Empty to print the value alone. */
  key: Content;
  /** A Nerd Font glyph, for `display.key.type`. */
  icon?: string;
  value: Content;
}

/** A cell that is drawn at the size its column ends up with, such as a bar. */
export type ElasticCell = (size: number) => Content;

export interface Column {
  header: string;
  align?: "left" | "right";
  /** Spaces before the column; 2 unless set. */
  gap?: number;
  /**
   * What happens to a long cell when the table is too wide: it is cut at its end or in its middle, or it
   * stays whole and the rest of its row moves to the next line. Without this the column keeps its width.
   */
  overflow?: "cut" | "cut-middle" | "break";
  /** The sizes that this column's elastic cells may take. */
  elastic?: { preferred: number; least: number };
  /** In a very narrow terminal, columns are dropped in the order of this number. */
  dropOrder?: number;
  /** Shown only if the table fits with it, with nothing cut or dropped. Elastic cells do give way. */
  isSpare?: boolean;
}

export interface TableBlock {
  kind: "table";
  columns: Column[];
  /** The last cell of a short row runs on across the remaining columns. */
  rows: (Content | ElasticCell)[][];
}

export interface LinesBlock {
  kind: "lines";
  lines: Content[];
  /** Long lines wrap, and continue under this many cells of indent. Without it they are cut. */
  hangingIndent?: number;
  /** A remark for each line. They stand in one column, and one that does not fit whole is left out. */
  asides?: Content[];
}

export interface PictureBlock {
  kind: "picture";
  /** The same picture from large to small. The first that fits is drawn. */
  sizes: Content[][];
  /** Whatever follows stands to its right, if there is room. */
  isBeside: boolean;
}

export type Block = { kind: "rows"; rows: Row[] } | TableBlock | LinesBlock | PictureBlock;

/** A titled panel is indented and set apart by blank lines. Untitled panels follow each other directly. */
export interface Panel {
  title: Content | null;
  blocks: Block[];
}

export function hasContent({ blocks }: Panel): boolean {
  return blocks.some(
    (block) =>
      ("rows" in block ? block.rows : "lines" in block ? block.lines : block.sizes.flat()).length > 0,
  );
}

/** A quiet line, such as the reason why something is missing. */
export function note(content: Content): Block {
  return { kind: "lines", lines: [styled(content, DIM)], hangingIndent: 0 };
}

/** `… and 12 more`, or nothing when `count` is 0. */
export function moreNote(count: number): Block[] {
  return count > 0 ? [note(`… and ${count} more`)] : [];
}

/** Keeps all items in their order if they fit in `limit`; otherwise the worst ones, worst first. */
export function worstItems<Item>(
  items: readonly Item[],
  limit: number,
  badness: (item: Item) => number,
): { shown: Item[]; hidden: number } {
  if (items.length <= limit) return { shown: [...items], hidden: 0 };
  const ranked = items
    .map((item) => ({ item, badness: badness(item) }))
    .sort((a, b) => b.badness - a.badness);
  return { shown: ranked.slice(0, limit).map(({ item }) => item), hidden: items.length - limit };
}
