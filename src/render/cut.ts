import { cellWidth } from "./cells.ts";
import { PLAIN } from "./style.ts";
import { plainText, shorten, sliceText, type Text, textWidth, trimEnd } from "./text.ts";

/** The cells from an opening parenthesis up to and including its partner. */
interface Pair {
  start: number;
  end: number;
}

/** The outermost pairs. A parenthesis that has no partner is ordinary text. */
function pairsIn(text: Text): Pair[] {
  const plain = plainText(text);
  const opened: number[] = [];
  const pairs: Pair[] = [];
  for (const { 0: mark, index } of plain.matchAll(/[()]/g)) {
    if (mark === "(") opened.push(index);
    const start = mark === ")" ? opened.pop() : undefined;
    if (start === undefined) continue;
    while ((pairs.at(-1)?.start ?? -1) > start) pairs.pop();
    pairs.push({ start, end: index + 1 });
  }
  let [measured, cells] = [0, 0];
  const advanceTo = (index: number) => {
    cells += cellWidth(plain.slice(measured, index));
    measured = index;
    return cells;
  };
  return pairs.map(({ start, end }) => ({ start: advanceTo(start), end: advanceTo(end) }));
}

function marked(head: Text, mark: string, whole: Text): Text {
  return [...head, { text: mark, style: (head.at(-1) ?? whole[0])?.style ?? PLAIN }];
}

/** A remark that is all in parentheses keeps its beginning, and both of them. */
function cutInside(text: Text, { start, end }: Pair, width: number, ellipsis: string): Text {
  const room = width - cellWidth(`${ellipsis})`);
  if (room <= start + 1) return shorten(marked([], ellipsis, text), width, "");
  const fitting = plainText(sliceText(text, start + 1, Math.min(room, end - 1)));
  const [beforeInnerPair = ""] = fitting.split("(", 1);
  return marked(trimEnd(sliceText(text, 0, start + 1 + cellWidth(beforeInnerPair))), `${ellipsis})`, text);
}

/** Like `shorten`, but what stands in parentheses is shown whole or not at all, since "(9…" may be 9% or 99%. */
export function cutToFit(text: Text, width: number, ellipsis: string, where: "end" | "middle" = "end"): Text {
  const full = textWidth(text);
  if (full <= width) return text;
  const pairs = pairsIn(text);
  const mark = width > cellWidth(ellipsis) ? ellipsis : "";
  const room = width - cellWidth(mark);
  const tailWidth = where === "middle" && mark ? Math.ceil(room / 2) : 0;
  const [headEnd, tailStart] = [room - tailWidth, full - tailWidth];
  const splitAt = (column: number) => pairs.find(({ start, end }) => start < column && column < end);
  const [left, right] = [splitAt(headEnd), splitAt(tailStart)];
  if (!left && !right) return shorten(text, width, ellipsis, where);
  const head = trimEnd(sliceText(text, 0, left?.start ?? headEnd));
  if (left && head.length === 0) return cutInside(text, left, width, ellipsis);
  const tail = sliceText(text, right?.end ?? tailStart, full);
  // What the tail had to give up is room for a longer head.
  if (right && tail.length === 0) return cutToFit(text, width, ellipsis);
  return [...(mark ? marked(head, mark, text) : head), ...tail];
}
