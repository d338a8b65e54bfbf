import type { Row } from "./blocks.ts";
import { cellWidth } from "./cells.ts";
import { cutToFit } from "./cut.ts";
import { type Display, ellipsisOf, themed } from "./display.ts";
import { BOLD, DIM, PLAIN } from "./style.ts";
import { type Content, pad, styled, type Text, textWidth, toText, widest } from "./text.ts";

const FALLBACK_ICON = "\uf111";
const LEAST_FILL = 3;

function keyContent(row: Row, display: Display): Content {
  const { type } = display.key;
  if (type === "none" || toText(row.key).every((span) => span.text.trim() === "")) return "";
  if (type === "string" || display.ascii) return row.key;
  const icon = row.icon ?? FALLBACK_ICON;
  return type === "icon" ? icon : [icon, " ".repeat(type === "both" ? 1 : Number(type.at(-1))), row.key];
}

export function drawRows(rows: Row[], display: Display, width: number): Text[] {
  const { color, key, ascii } = display;
  const weight = color.keys && display.brightColor ? BOLD : PLAIN;
  const separator = themed(display.separator, "separator", display);
  const longestKey = Math.max(8, Math.floor(width / 2));
  const keys = rows
    .map((row) => themed(keyContent(row, display), "keys", display, weight))
    .map((name) => cutToFit(name, longestKey, ellipsisOf(display), "middle"));
  const fills = key.width === 0 && key.type !== "icon" && cellWidth(key.fill) === 1;
  const filledWidth = widest(keys) + LEAST_FILL;

  return rows.map((row, index) => {
    const name = keys[index] ?? [];
    const value = themed(row.value, "output", display);
    if (name.length === 0) return value;
    const fill = fills ? toText(styled(key.fill.repeat(filledWidth - textWidth(name)), DIM), ascii) : [];
    return [...pad([...name, ...fill, ...separator], key.width), ...value];
  });
}
