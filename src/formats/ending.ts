// Keeps the worst alert, and the command that explains it, on the screen at the end of a login.

import type { Config } from "../config/config.ts";
import { inTextOrder } from "../config/layout.ts";
import { drawPage } from "../render/page.ts";
import type { Text } from "../render/text.ts";
import { type Report, showsVerdict } from "../report/report.ts";
import { type AlertsOptions, DEFAULT_ALERT_ROWS } from "../sections/alerts/options.ts";
import { type Part, panelsIn, panelsOf } from "./text.ts";

/** The top of a banner this short is still on a 24-row screen after what a login prints next. */
const SHORT_BANNER = 12;
/** Of 24 rows, Debian takes nine after the banner, and the date of the timer's banner two. */
const ROWS_IN_SIGHT = 13;

/** Draws a banner that has alerts. Nothing but its last section is changed, so the rest may have been printed. */
export async function drawWithEnding(
  report: Report,
  parts: Part[],
  config: Config,
  command: string,
  width: number,
): Promise<Text[]> {
  const { display, isExcerpt } = config;
  const draw = (some: Part[]) => drawPage(panelsIn(some), display, width);
  const page = draw(parts);
  const at = parts.findLastIndex(({ result }) => result && showsVerdict(result));
  const result = parts[at]?.result;
  if (!result || page.length <= SHORT_BANNER) return page;
  const options = result.options as AlertsOptions;
  const closed = async (lines: Text[]) => {
    if (!options.closing_line) return lines;
    const { closingLine } = await import("./closing-line.ts");
    return [...lines, [], closingLine(report, command, display, width)];
  };
  const [before, after] = [parts.slice(0, at), parts.slice(at + 1)];
  const isLast = inTextOrder(config.layout, config).at(-1)?.section === result.section;
  const title = parts[at]?.panels[0]?.title;
  if (!isLast || typeof title !== "string") return closed(page);

  const above = draw(before).length;
  const isInSight = (lines: Text[]) => lines.length - (above > 0 ? above + 1 : 0) <= ROWS_IN_SIGHT;
  const named = options.closing_line ? `${title} (${command})` : title;
  const withRows = async (max_rows: number) => {
    const changed = { ...result, options: { ...options, title: named, max_rows } };
    return draw([
      ...before,
      { panels: await panelsOf(changed, { display, now: report.generatedAt }) },
      ...after,
    ]);
  };
  // Whoever asks for the alerts by name, or for more of them, gets them all.
  const mayCut = !isExcerpt && display.stat === false && options.max_rows <= DEFAULT_ALERT_ROWS;
  let rows = options.max_rows;
  let lines = await withRows(rows);
  while (mayCut && rows > 1 && !isInSight(lines)) lines = await withRows(--rows);
  return isInSight(lines) ? lines : closed(page);
}
