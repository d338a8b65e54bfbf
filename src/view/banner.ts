import type { Config } from "../config/config.ts";
import { ALERTS } from "../config/layout.ts";
import type { Panel } from "../render/blocks.ts";
import { drawPage } from "../render/page.ts";
import type { Report } from "../report/report.ts";
import { sectionNamed } from "../sections/index.ts";
import { panelsOf, timingPanel } from "./panels.ts";

type Look = Pick<Config, "display" | "max_lines">;

function rowCount(panels: Panel[]): number {
  const counts = panels.flatMap(({ blocks }) =>
    blocks.map((block) => ("rows" in block ? block.rows.length : 0)),
  );
  return Math.max(0, ...counts);
}

/** Takes rows from the longest lists until the banner fits `max_lines`. What needs attention comes on top. */
async function shortened(report: Report, views: Panel[][], { display, max_lines }: Look, width: number) {
  const context = { display, now: report.generatedAt };
  const parts = report.results.map((result, index) => ({ result, panels: views[index] ?? [] }));
  const counted = parts.filter(
    ({ result }) => result.section !== ALERTS && !sectionNamed(result.section).plugin,
  );
  const height = () =>
    drawPage(
      counted.flatMap(({ panels }) => panels),
      display,
      width,
    ).length;
  const lists = counted
    .filter(({ result }) => "max_rows" in result.options)
    .map((part) => ({ part, rows: rowCount(part.panels) }));
  for (let excess = height() - (max_lines ?? Infinity); excess > 0; excess = height() - (max_lines ?? 0)) {
    const changed = new Set<(typeof lists)[number]>();
    for (; excess > 0; excess--) {
      const longest = lists.reduce((most, list) => (list.rows >= (most?.rows ?? 0) ? list : most), lists[0]);
      if (!longest || longest.rows <= 1) break;
      longest.rows--;
      changed.add(longest);
    }
    if (changed.size === 0) break;
    for (const { part, rows } of changed) {
      const options = { ...part.result.options, max_rows: rows };
      part.panels = await panelsOf({ ...part.result, options }, context);
    }
  }
  return parts.flatMap(({ panels }) => panels);
}

export async function reportPanels(report: Report, look: Look, width: number): Promise<Panel[]> {
  const { display } = look;
  const context = { display, now: report.generatedAt };
  const views = await Promise.all(report.results.map((result) => panelsOf(result, context)));
  // Lines that were printed as they came cannot be taken back.
  const panels =
    look.max_lines === null || display.noBuffer ? views.flat() : await shortened(report, views, look, width);
  return display.stat === false ? panels : [...panels, timingPanel(report.results, display.stat)];
}
