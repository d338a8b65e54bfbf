import { cellWidth, graphemes, graphemeWidth } from "./cells.ts";
import { clean, toAscii } from "./clean.ts";
import { PLAIN, type Style } from "./style.ts";

export interface Span {
  text: string;
  style: Style;
}

/** One line of clean, styled text. */
export type Text = Span[];

/** What views hand to the renderer. Any string in it may come from outside. */
export type Content = string | Span | readonly Content[];

export type Alignment = "left" | "right" | "centre";

/**
 * Flattens and cleans content. Every string passes through here on its way to the terminal. The parts that have no
 * style of their own get `style`.
 */
export function toText(content: Content, ascii: boolean | null = false, style = PLAIN): Text {
  const spans: Text = [];
  const add = (raw: string, own: Style) => {
    const text = ascii ? toAscii(clean(raw)) : clean(raw);
    if (text !== "") spans.push({ text, style: own || style });
  };
  const visit = (part: Content) => {
    if (typeof part === "string") add(part, PLAIN);
    else if ("text" in part) add(part.text, part.style);
    else part.forEach(visit);
  };
  visit(content);
  return spans;
}

/** Gives `style` to the parts of `content` that have none of their own. */
export function styled(content: Content, style: Style): Span[] {
  if (typeof content === "string") return [{ text: content, style }];
  if ("text" in content) return [{ text: content.text, style: content.style || style }];
  return content.flatMap((part) => styled(part, style));
}

export function joined(parts: readonly Content[], separator: Content): Content[] {
  return parts.flatMap((part, index) => (index === 0 ? [part] : [separator, part]));
}

/** Joins neighbouring spans of one style. */
export function mergeRuns(text: Text): Text {
  const merged: Text = [];
  for (const span of text) {
    const previous = merged.at(-1);
    if (previous?.style === span.style) previous.text += span.text;
    else merged.push({ ...span });
  }
  return merged;
}

export function plainText(text: Text): string {
  return text.map((span) => span.text).join("");
}

export function textWidth(text: Text): number {
  return text.reduce((sum, span) => sum + cellWidth(span.text), 0);
}

export function widest(texts: readonly Text[]): number {
  return texts.reduce((most, text) => Math.max(most, textWidth(text)), 0);
}

/** The cells from `start` up to `end`. A wide character that straddles either edge is left out. */
export function sliceText(text: Text, start: number, end: number): Text {
  const kept: Text = [];
  let column = 0;
  for (const span of text) {
    let part = "";
    for (const grapheme of graphemes(span.text)) {
      const next = column + graphemeWidth(grapheme);
      if (column >= start && next <= end) part += grapheme;
      column = next;
      if (column > end) break;
    }
    if (part !== "") kept.push({ text: part, style: span.style });
    if (column > end) break;
  }
  return kept;
}

/** Spaces on a background or in inverse video are visible. */
function paintsSpaces(style: Style): boolean {
  if (style === PLAIN) return false;
  const withoutForeground = style.replace(/38;(?:5;\d+|2;\d+;\d+;\d+)/, "");
  return /(?:^|;)(?:7|4[0-8]|10[0-7])(?:[;:]|$)/.test(withoutForeground);
}

export function trimEnd(text: Text): Text {
  const last = text.findLastIndex((span) => span.text.trim() !== "" || paintsSpaces(span.style));
  const span = text[last];
  if (!span) return [];
  return [...text.slice(0, last), paintsSpaces(span.style) ? span : { ...span, text: span.text.trimEnd() }];
}

/** Shortens text to `width` cells, marking the cut with `ellipsis` at the end or in the middle. */
export function shorten(text: Text, width: number, ellipsis: string, where: "end" | "middle" = "end"): Text {
  const full = textWidth(text);
  if (full <= width) return text;
  const room = width - cellWidth(ellipsis);
  if (room <= 0) return sliceText(text, 0, width);
  const tail = where === "middle" ? Math.ceil(room / 2) : 0;
  const head = sliceText(text, 0, room - tail);
  const mark = { text: ellipsis, style: (head.at(-1) ?? text[0])?.style ?? PLAIN };
  return [...head, mark, ...(tail > 0 ? sliceText(text, full - tail, full) : [])];
}

export function spaces(count: number): Text {
  return count > 0 ? [{ text: " ".repeat(count), style: PLAIN }] : [];
}

/** Pads with spaces to `width`. Centring puts the odd cell on the right. */
export function pad(text: Text, width: number, alignment: Alignment = "left"): Text {
  const missing = Math.max(0, width - textWidth(text));
  const before = { left: 0, right: missing, centre: Math.floor(missing / 2) }[alignment];
  return [...spaces(before), ...text, ...spaces(missing - before)];
}

/** Breaks text at spaces into lines of at most `width` cells. */
export function wrap(text: Text, width: number): Text[] {
  const lines: Text[] = [];
  let rest = text;
  while (width > 1 && textWidth(rest) > width) {
    const candidate = plainText(sliceText(rest, 0, width + 1));
    const space = candidate.lastIndexOf(" ");
    const end = space > 0 ? cellWidth(candidate.slice(0, space)) : textWidth(sliceText(rest, 0, width));
    lines.push(sliceText(rest, 0, end));
    rest = sliceText(rest, space > 0 ? end + 1 : end, Infinity);
  }
  return [...lines, rest];
}
