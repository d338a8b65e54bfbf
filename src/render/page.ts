import { withAsides } from "./asides.ts";
import { type Block, hasContent, type LinesBlock, type Panel, type PictureBlock } from "./blocks.ts";
import { cutToFit } from "./cut.ts";
import { type Display, ellipsisOf, themed } from "./display.ts";
import { drawRows } from "./rows.ts";
import { BOLD, PLAIN } from "./style.ts";
import { drawTable } from "./table.ts";
import { type Content, pad, spaces, type Text, toText, trimEnd, widest, wrap } from "./text.ts";

const SECTION_INDENT = 4;
const PICTURE_GAP = 3;
const LEAST_WIDTH_BESIDE = 40;

function drawLines({ lines, hangingIndent, asides }: LinesBlock, display: Display, width: number): Text[] {
  const draw = (contents: Content[]) => contents.map((content) => themed(content, "output", display));
  // A line wraps at the same width as its continuation.
  const texts = asides ? withAsides(draw(lines), draw(asides), width - (hangingIndent ?? 0)) : draw(lines);
  if (hangingIndent === undefined) return texts;
  return texts.flatMap((text) => {
    const [first, ...rest] = wrap(cutToFit(text, 4 * width, ellipsisOf(display)), width - hangingIndent);
    return [first ?? [], ...rest.map((line) => [...spaces(hangingIndent), ...line])];
  });
}

function fittingSize({ sizes }: PictureBlock, display: Display, width: number): Text[] {
  const drawn = sizes.map((lines) => lines.map((line) => trimEnd(toText(line, display.ascii))));
  return drawn.find((lines) => widest(lines) <= width) ?? drawn.at(-1) ?? [];
}

function pictureOf(panel: Panel | undefined): PictureBlock | undefined {
  return panel?.blocks.find((block) => block.kind === "picture");
}

function drawBlock(block: Block, display: Display, width: number): Text[] {
  if (block.kind === "picture") return fittingSize(block, display, width);
  if (block.kind === "table") return drawTable(block, display, width);
  return block.kind === "rows" ? drawRows(block.rows, display, width) : drawLines(block, display, width);
}

const drawings = new WeakMap<Block, { display: Display; width: number; lines: Text[] }>();

/** A banner with `max_lines` is measured before it is printed, and most of its blocks stay as they were. */
function drawOnce(block: Block, display: Display, width: number): Text[] {
  const last = drawings.get(block);
  if (last?.display === display && last.width === width) return last.lines;
  const lines = drawBlock(block, display, width);
  drawings.set(block, { display, width, lines });
  return lines;
}

/** Joins neighbouring untitled panels, and their neighbouring rows, so that keys line up across them. */
export function mergeUntitled(panels: readonly Panel[]): Panel[] {
  const merged: Panel[] = [];
  for (const panel of panels.filter(hasContent)) {
    const previous = merged.at(-1);
    if (panel.title !== null || previous?.title !== null || pictureOf(previous) || pictureOf(panel)) {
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
    const isIndented = title !== null || block.kind === "rows" || block.kind === "table";
    const indent = isIndented ? (display.key.paddingLeft ?? (title === null ? 0 : SECTION_INDENT)) : 0;
    return drawOnce(block, display, width - indent).map((line) => [...spaces(indent), ...line]);
  });
  if (title === null || body.length === 0) return body;
  return [themed([title, ":"], "title", display, display.brightColor ? BOLD : PLAIN), ...body];
}

/** Null if the picture leaves too little room. */
function drawBeside(picture: PictureBlock, rest: Panel[], display: Display, width: number): Text[] | null {
  const left = fittingSize(picture, display, width - PICTURE_GAP - LEAST_WIDTH_BESIDE);
  const margin = widest(left) + PICTURE_GAP;
  if (width - margin < LEAST_WIDTH_BESIDE) return null;
  const right = drawPage(rest, display, width - margin);
  return Array.from({ length: Math.max(left.length, right.length) }, (_, row) =>
    trimEnd([...pad(left[row] ?? [], margin), ...(right[row] ?? [])]),
  );
}

/** Lays panels out as lines of at most `width` cells. A panel with nothing in it leaves no trace. */
export function drawPage(panels: readonly Panel[], display: Display, width: number): Text[] {
  const page: Text[] = [];
  const merged = mergeUntitled(panels);
  for (const [index, panel] of merged.entries()) {
    const picture = pictureOf(panel);
    const beside = picture?.isBeside ? drawBeside(picture, merged.slice(index + 1), display, width) : null;
    const lines = beside ?? drawPanel(panel, display, width).map(trimEnd);
    if (page.at(-1)?.length && lines[0]?.length) page.push([]);
    for (const line of lines) page.push(cutToFit(line, width, ellipsisOf(display)));
    if (beside) break;
  }
  return page;
}

/** Whether the lines of these panels stay the same, whatever panels follow. */
export function isSettled(panels: readonly Panel[]): boolean {
  const last = panels.findLast(hasContent);
  const mayRealign =
    last?.title === null &&
    last.blocks.findLast((block) => hasContent({ title: null, blocks: [block] }))?.kind === "rows";
  return !mayRealign && !panels.some((panel) => pictureOf(panel)?.isBeside);
}
