import { pad, type Text, textWidth } from "./text.ts";

const GAP = 2;

/** Puts each aside (a short remark) beside its line, in the column where most of them fit; of equals, the one furthest right. */
export function withAsides(lines: Text[], asides: Text[], width: number): Text[] {
  const rows = lines.map((line, index) => {
    const aside = asides[index] ?? [];
    return { line, aside, first: textWidth(line) + GAP, last: width - textWidth(aside) };
  });
  const fitting = (column: number) =>
    rows.filter(({ aside, first, last }) => aside.length > 0 && first <= column && column <= last);
  const [column = 0] = [...new Set(rows.map(({ first }) => first))].sort(
    (a, b) => fitting(b).length - fitting(a).length || b - a,
  );
  const shown = new Set(fitting(column));
  return rows.map((row) => (shown.has(row) ? [...pad(row.line, column), ...row.aside] : row.line));
}
