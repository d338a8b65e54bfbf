import type { Block, LinesBlock, Panel } from "./blocks.ts";
import { colourStyle } from "./colour.ts";
import { type Display, ellipsisOf } from "./display.ts";
import { drawRows } from "./rows.ts";
import { BOLD, PLAIN } from "./style.ts";
import { drawTable } from "./table.ts";
import { shorten, spaces, styled, type Text, toText, trimEnd, wrap } from "./text.ts";

const SECTION_INDENT = 4;

function drawLines({ lines, hangingIndent }: LinesBlock, display: Display, width: number): Text[] {
  const style = colourStyle(display.color.output, display.color);
  const texts = lines.map((line) => toText(styled(line, style), display.ascii));
  if (hangingIndent === undefined) return texts;
  return texts.flatMap((text) => {
    const [first, ...rest] = wrap(shorten(text, 4 * width, ellipsisOf(display)), width - hangingIndent);
    return [first ?? [], ...rest.map((line) => [...spaces(hangingIndent), ...line])];
  });
}

function drawBlock(block: Block, display: Display, width: number): Text[] {
  if (block.kind === "table") return drawTable(block, display, width);
  return block.kind === "rows" ? drawRows(block.rows, display, width) : drawLines(block, display, width);
}

/** Joins neighbouring untitled panels, and their neighbouring rows, so that keys line up across them. */
function mergeUntitled(panels: readonly Panel[]): Panel[] {
  const merged: Panel[] = [];
  for (const panel of panels) {
    const previous = merged.at(-1);
    if (panel.title !== null || previous?.title !== null) {
      merged.push({ title: panel.title, blocks: [...panel.blocks] });
      continue;
    }
    for (const block of panel.blocks) {
      const last = previous.blocks.at(-1);
      if (last?.kind !== "rows" || block.kind !== "rows") previous.blocks.push(block);
      else previous.blocks.splice(-1, 1, { kind: "rows", rows: [...last.rows, ...block.rows] });
    }
  }
  return merged;
}

function drawPanel({ title, blocks }: Panel, display: Display, width: number): Text[] {
  const body = blocks.flatMap((block) => {
    const isIndented = title !== null || block.kind !== "lines";
    const indent = isIndented ? (display.key.paddingLeft ?? (title === null ? 0 : SECTION_INDENT)) : 0;
    return drawBlock(block, display, width - indent).map((line) => [...spaces(indent), ...line]);
  });
  if (title === null || body.length === 0) return body;
  const style = colourStyle(display.color.title, display.color, display.brightColor ? BOLD : PLAIN);
  return [toText(styled([title, ":"], style), display.ascii), ...body];
}

/** Lays panels out as lines of at most `width` cells. A panel with nothing in it leaves no trace. */
export function drawPage(panels: readonly Panel[], display: Display, width: number): Text[] {
  const page: Text[] = [];
  for (const panel of mergeUntitled(panels)) {
    const lines = drawPanel(panel, display, width).map(trimEnd);
    if (page.at(-1)?.length && lines[0]?.length) page.push([]);
    for (const line of lines) page.push(shorten(line, width, ellipsisOf(display)));
  }
  return page;
}
