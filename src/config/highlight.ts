import { createScanner } from "jsonc-parser";
import { CYAN, DIM, GREEN, PLAIN, type Style, YELLOW } from "../render/style.ts";
import type { Span } from "../render/text.ts";

function tokenStyle(token: string, following: string): Style {
  if (token.startsWith('"')) return /^\s*:/.test(following) ? CYAN : GREEN;
  if (/^\/[/*]/.test(token)) return DIM;
  return /^(?:-?\d|true$|false$|null$)/.test(token) ? YELLOW : PLAIN;
}

/** JSONC as styled lines: keys, strings, other values and comments each have a colour. */
export function highlightJsonc(source: string): Span[][] {
  const scanner = createScanner(source);
  const lines: Span[][] = [[]];
  for (scanner.scan(); scanner.getTokenOffset() < source.length; scanner.scan()) {
    const end = scanner.getPosition();
    const token = source.slice(scanner.getTokenOffset(), end);
    const style = tokenStyle(token, source.slice(end, end + 20));
    for (const [index, text] of token.split("\n").entries()) {
      if (index > 0) lines.push([]);
      lines.at(-1)?.push({ text, style });
    }
  }
  return lines;
}
