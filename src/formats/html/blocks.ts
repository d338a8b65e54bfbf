import {
  type Block,
  hasContent,
  type LinesBlock,
  type Panel,
  type PictureBlock,
  type Row,
  type TableBlock,
} from "../../render/blocks.ts";
import { toText, widest } from "../../render/text.ts";
import { contentHtml, isBlank, textOf } from "./content.ts";
import { card, html, type Part } from "./markup.ts";

/** A table with more columns takes the page's whole width. */
const MOST_NARROW_COLUMNS = 4;
/** On a phone, each row of a table with more columns folds into a paragraph. */
const MOST_PHONE_COLUMNS = 3;
/** Only a cell with such a word may break within words. */
const LONG_WORD = /\S{18}/;
/** What a phone holds of a picture, in cells. */
const PICTURE_WIDTH = 50;

function rowsHtml(rows: Row[]): Part {
  const items = rows.map(
    ({ key, value }) => html`<dt>${contentHtml(key)}</dt><dd>${contentHtml(value)}</dd>\n`,
  );
  return html`<dl>\n${items}</dl>\n`;
}

/** The table's cells, and the columns that have anything in them. */
function filled({ columns, rows }: TableBlock) {
  const cells = rows.map((row) => row.map((cell) => (typeof cell === "function" ? cell(1) : cell)));
  const used = columns
    .map((column, index) => ({ ...column, index }))
    .filter(({ header, index }) => header !== "" || cells.some((row) => !isBlank(row[index] ?? "")));
  return { cells, used };
}

function isWide(block: Block): boolean {
  return block.kind === "table" && filled(block).used.length > MOST_NARROW_COLUMNS;
}

function tableHtml(table: TableBlock): Part {
  const { cells, used } = filled(table);
  const headers = used.map(({ header, align = "left" }) =>
    header === "" ? html`<td></td>` : html`<th scope="col" class="${align}">${header}</th>`,
  );
  const rows = cells.map((row) => {
    const own = used.filter(({ index }) => index < row.length);
    const parts = own.map(({ header, align = "left", index }, place) => {
      const cell = contentHtml(row[index] ?? "");
      const span = place === own.length - 1 ? used.length - place : 1;
      const kind = LONG_WORD.test(textOf(row[index] ?? "")) ? "long" : align;
      if (span > 1) return html`<td class="long" colspan="${span}">${cell}</td>`;
      if (place === 0) return html`<th scope="row" class="${kind}">${cell}</th>`;
      return html`<td class="${kind}" data-label="${header}">${cell}</td>`;
    });
    return html`<tr>${parts}</tr>\n`;
  });
  const head = used.some(({ header }) => header !== "") && html`<thead><tr>${headers}</tr></thead>\n`;
  const kind = used.length > MOST_PHONE_COLUMNS ? "table folds" : "table";
  return html`<div class="${kind}"><table>\n${head}<tbody>\n${rows}</tbody></table></div>\n`;
}

/** Lines that are lined up with spaces or set apart by blank ones keep a fixed width of letter. */
function linesHtml({ lines, asides }: LinesBlock): Part {
  const kind = lines.some((line) => /^$|^ | {2}/.test(textOf(line))) ? "line" : "prose";
  return lines.map((line, index) => {
    const aside = asides?.[index];
    return html`<p class="${kind}">${contentHtml(aside ? [line, "  ", aside] : line)}</p>\n`;
  });
}

function pictureHtml({ sizes }: PictureBlock): Part {
  const fitting = sizes.find((lines) => widest(lines.map((line) => toText(line))) <= PICTURE_WIDTH);
  return html`<pre>\n${(fitting ?? sizes.at(-1))?.map((line) => html`${contentHtml(line)}\n`)}</pre>\n`;
}

function blockHtml(block: Block): Part {
  if (block.kind === "picture") return pictureHtml(block);
  if (block.kind === "table") return tableHtml(block);
  return block.kind === "rows" ? rowsHtml(block.rows) : linesHtml(block);
}

export function panelHtml({ title, blocks }: Panel): Part {
  const shown = blocks.filter((block) => hasContent({ title, blocks: [block] }));
  // Spacers have no use between cards.
  if (shown.every((block) => block.kind === "lines" && block.lines.every(isBlank))) return null;
  const heading = title === null ? null : contentHtml(title);
  return card(heading, shown.map(blockHtml), shown.some(isWide) ? "wide" : "plain");
}
