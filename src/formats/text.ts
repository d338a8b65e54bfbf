import { inWords } from "../checks/in-words.ts";
import type { Config } from "../config/config.ts";
import { inTextOrder } from "../config/layout.ts";
import type { Age, ViewContext } from "../model/source.ts";
import { hasContent, note, type Panel } from "../render/blocks.ts";
import { drawPage } from "../render/page.ts";
import { DIM, GREEN, PLAIN, RED, type Style, YELLOW } from "../render/style.ts";
import { styled } from "../render/text.ts";
import { formatAge } from "../render/time.ts";
import { fixed } from "../render/units.ts";
import { isLeftOut, type Report, type SectionResult, showsVerdict } from "../report/report.ts";
import { sectionNamed } from "../sections/index.ts";
import { sharedOptionsOf } from "../sections/section-options.ts";

function withAge(panel: Panel, { collectedAt, failure }: Age, now: number): Panel {
  const text = `as of ${formatAge(collectedAt, now)}${failure ? `; the last refresh failed: ${failure}` : ""}`;
  return hasContent(panel) ? { ...panel, blocks: [...panel.blocks, note(`(${text})`)] } : panel;
}

/** A section has one panel, but a plugin may have several. */
export async function panelsOf(result: SectionResult, context: ViewContext): Promise<Panel[]> {
  const section = sectionNamed(result.section, result.options);
  const shared = sharedOptionsOf(result.options);
  const title = (shared.title ?? section.title) || null;
  const explained = (text: string, style: Style): Panel[] => {
    // Without a title above it, the line must say which section it speaks of.
    const name = ("key" in result.options && result.options.key) || inWords(result.section);
    const line = styled(title === null ? `${name}: ${text}` : text, style);
    return context.display.showErrors === false ? [] : [{ title, blocks: [note(line)] }];
  };
  if (result.status !== "ok") {
    const { cause, status, reason } = result;
    if (cause === "pending") return shared.optional ? [] : explained(reason, DIM);
    if (cause === "absent" && (await section.loadView()).isSilentIfAbsent?.(result.options)) return [];
    return isLeftOut(result)
      ? []
      : explained(`${status === "timeout" ? "timed out" : status}: ${reason}`, YELLOW);
  }
  try {
    const { data, options, formatted, age } = result;
    const own = { ...context, options };
    const code = await section.loadView();
    if (shared.optional && code.isWorthShowing?.(data, own) === false) return [];
    const panels = (!formatted && code.panels?.(data, own)) || [
      { title, blocks: formatted ?? code.view?.(data, own) ?? [] },
    ];
    return age?.isOld ? panels.map((panel) => withAge(panel, age, context.now)) : panels;
  } catch (error) {
    return explained(`unavailable: ${String(error)}`, YELLOW);
  }
}

function timingPanel(results: SectionResult[], threshold: true | number): Panel {
  const rows = results.map(({ section, milliseconds }) => {
    const style = threshold === true ? PLAIN : milliseconds <= threshold ? GREEN : RED;
    return { key: section, value: styled(`${fixed(milliseconds, 1)} ms`, style) };
  });
  return { title: "Timing", blocks: [{ kind: "rows", rows }] };
}

type Look = Pick<Config, "display" | "max_lines" | "endsWithVerdict">;

/** A section as it is shown. Without a result, it is the program's own word. */
export interface Part {
  result?: SectionResult;
  panels: Panel[];
}

type SectionPart = Required<Part>;

function rowCount(panels: Panel[]): number {
  const counts = panels.flatMap(({ blocks }) =>
    blocks.map((block) => ("rows" in block ? block.rows.length : 0)),
  );
  return Math.max(0, ...counts);
}

/** Takes rows from the longest lists until the banner fits `max_lines`. What needs attention is not counted. */
async function shorten(parts: SectionPart[], max_lines: number, context: ViewContext, width: number) {
  const { display } = context;
  const counted = parts.filter(({ result }) => {
    const { plugin, isExemptFromMaxLines } = sectionNamed(result.section, result.options);
    return !showsVerdict(result) && !plugin && !isExemptFromMaxLines;
  });
  const countedPanels = () => panelsIn(counted);
  const height = () => drawPage(countedPanels(), display, width).length;
  const lists = counted
    .filter(({ result }) => "max_rows" in result.options)
    .map((part) => ({ part, rows: rowCount(part.panels) }));
  for (let excess = height() - max_lines; excess > 0; excess = height() - max_lines) {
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
}

export async function reportParts(report: Report, look: Look, width: number): Promise<Part[]> {
  const { display, max_lines } = look;
  const context = { display, now: report.generatedAt };
  const results = inTextOrder(report.results, look);
  const parts = await Promise.all(
    results.map(async (result) => ({ result, panels: await panelsOf(result, context) })),
  );
  // Lines that were printed as they came cannot be taken back.
  if (max_lines !== null && !display.noBuffer) await shorten(parts, max_lines, context, width);
  return display.stat === false ? parts : [...parts, { panels: [timingPanel(results, display.stat)] }];
}

export function panelsIn(parts: Part[]): Panel[] {
  return parts.flatMap(({ panels }) => panels);
}

export async function reportPanels(report: Report, look: Look, width: number): Promise<Panel[]> {
  return panelsIn(await reportParts(report, look, width));
}
