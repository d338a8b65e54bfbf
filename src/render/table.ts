import type { Column, ElasticCell, TableBlock } from "./blocks.ts";
import { cutToFit } from "./cut.ts";
import { type Display, ellipsisOf, themed } from "./display.ts";
import { type Content, pad, spaces, type Text, textWidth, widest } from "./text.ts";

interface MeasuredColumn extends Column {
  gap: number;
  width: number;
  /** The header, then one cell a row. Undefined where a short row has ended. */
  cells: (Text | undefined)[];
}

/** Long cells give way down to this width before a whole column is dropped. */
const COMFORTABLE_WIDTH = 12;

function measure(table: TableBlock, index: number, display: Display, shrinkage = 0): MeasuredColumn {
  const column = table.columns[index] as Column;
  const size = column.elastic ? Math.max(column.elastic.least, column.elastic.preferred - shrinkage) : 0;
  const draw = (cell: Content | ElasticCell) => (typeof cell === "function" ? cell(size) : cell);
  const body = table.rows.map((row) => {
    const cell = row[index];
    return cell === undefined ? cell : themed(draw(cell), "output", display);
  });
  const header = themed(column.header, "keys", display);
  const counted = body.filter((_, row) => !runsOn(table, row, index)).map((cell) => cell ?? []);
  const width = widest([header, ...counted]);
  const isEmpty = [header, ...body].every((cell) => !cell?.length);
  const gap = index === 0 || isEmpty ? 0 : (column.gap ?? 2);
  return { ...column, gap, width, cells: [header, ...body] };
}

function runsOn(table: TableBlock, row: number, column: number): boolean {
  return table.rows[row]?.length === column + 1 && column + 1 < table.columns.length;
}

function totalWidth(columns: MeasuredColumn[]): number {
  return columns.reduce((sum, column) => sum + column.gap + column.width, 0);
}

/** Takes cells from the widest columns that can overflow, until the table fits or all are down to `floor`. */
function narrow(columns: MeasuredColumn[], width: number, floor: (column: MeasuredColumn) => number): void {
  for (const column of columns) if (column.overflow) column.width = Math.min(column.width, width);
  for (let excess = totalWidth(columns) - width; excess > 0; excess--) {
    const candidates = columns.filter((column) => column.overflow && column.width > floor(column));
    const widestColumn = candidates.sort((a, b) => b.width - a.width)[0];
    if (!widestColumn) return;
    widestColumn.width--;
  }
}

/** An empty column takes no room. */
function withoutSpares({ columns, rows }: TableBlock): TableBlock {
  return {
    kind: "table",
    columns: columns.map((column) => (column.isSpare ? { header: "" } : column)),
    rows: rows.map((row) => row.map((cell, index) => (columns[index]?.isSpare ? "" : cell))),
  };
}

/** `natural` has the columns at the widths that they prefer. */
function fit(
  table: TableBlock,
  natural: MeasuredColumn[],
  display: Display,
  width: number,
): MeasuredColumn[] {
  const excess = totalWidth(natural) - width;
  if (excess <= 0) return natural;
  let columns = natural.map((column, at) => (column.elastic ? measure(table, at, display, excess) : column));
  if (totalWidth(columns) > width && columns.some(({ isSpare }) => isSpare)) {
    const leaner = withoutSpares(table);
    const remeasured = natural.map((column, at) => (column.isSpare ? measure(leaner, at, display) : column));
    return fit(leaner, remeasured, display, width);
  }
  const droppable = columns
    .filter((column) => column.dropOrder !== undefined)
    .sort((a, b) => (a.dropOrder ?? 0) - (b.dropOrder ?? 0));
  const comfortable = (column: MeasuredColumn) =>
    column.overflow ? Math.min(column.width, COMFORTABLE_WIDTH) : column.width;
  for (const dropped of droppable) {
    if (columns.reduce((sum, column) => sum + column.gap + comfortable(column), 0) <= width) break;
    columns = columns.filter((column) => column !== dropped);
  }
  narrow(columns, width, (column) => Math.max(1, column.header.length));
  for (const column of columns.filter(({ overflow }) => overflow === "break")) {
    column.width = widest(column.cells.map((cell) => (cell && textWidth(cell) <= column.width ? cell : [])));
  }
  return columns;
}

function drawRow(table: TableBlock, columns: MeasuredColumn[], row: number, ellipsis: string): Text[] {
  const lines: Text[] = [[]];
  const isShort = (table.rows[row - 1]?.length ?? Infinity) < table.columns.length;
  const last = columns.findLast((column) => column.cells[row] !== undefined);
  let start = 0;
  for (const column of columns) {
    start += column.gap;
    const cell = column.cells[row] ?? [];
    const line = lines.at(-1) ?? [];
    if (cell.length > 0) {
      const cuts = column.overflow === "cut" || column.overflow === "cut-middle";
      const where = column.overflow === "cut-middle" ? "middle" : "end";
      const shown = cuts ? cutToFit(cell, column.width, ellipsis, where) : cell;
      const used = textWidth(line);
      const placed = isShort && column === last ? cell : pad(shown, column.width, column.align);
      if (used > start - column.gap) lines.push([...spaces(start), ...placed]);
      else line.push(...spaces(start - used), ...placed);
    }
    start += column.width;
  }
  return lines;
}

export function drawTable(table: TableBlock, display: Display, width: number): Text[] {
  if (table.rows.length === 0) return [];
  const natural = table.columns.map((_, index) => measure(table, index, display));
  const columns = fit(table, natural, display, width);
  const first = table.columns.some((column) => column.header !== "") ? 0 : 1;
  const rowNumbers = [...Array(table.rows.length + 1).keys()].slice(first);
  return rowNumbers.flatMap((row) => drawRow(table, columns, row, ellipsisOf(display)));
}
