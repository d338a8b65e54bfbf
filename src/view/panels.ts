import type { DisplayOptions } from "../config/display-options.ts";
import type { Block, Panel } from "../render/blocks.ts";
import { GREEN, PLAIN, RED, YELLOW } from "../render/style.ts";
import { styled } from "../render/text.ts";
import { fixed } from "../render/units.ts";
import type { Report, SectionResult } from "../report/report.ts";
import { sectionNamed } from "../sections/index.ts";
import type { ViewContext } from "../sections/section.ts";
import { sharedOptionsOf } from "../sections/shared-options.ts";

/** Without a title above it, the line must say which section it speaks of. */
function failure(result: SectionResult, title: string | null, status: string, reason: string): Block {
  const name = "key" in result.options && result.options.key ? result.options.key : result.section;
  const line = `${title === null ? `${name}: ` : ""}${status === "timeout" ? "timed out" : status}: ${reason}`;
  return { kind: "lines", lines: [styled(line, YELLOW)], hangingIndent: 0 };
}

export async function panelOf(result: SectionResult, context: ViewContext): Promise<Panel> {
  const section = sectionNamed(result.section);
  const title = (sharedOptionsOf(result.options).title ?? section.title) || null;
  const failed = (status: string, reason: string) => ({
    title,
    blocks: context.display.showErrors === false ? [] : [failure(result, title, status, reason)],
  });
  if (result.status !== "ok") return failed(result.status, result.reason);
  try {
    return {
      title,
      blocks: result.formatted ?? (await section.loadView()).view(result.data, result.options, context),
    };
  } catch (error) {
    return failed("unavailable", String(error));
  }
}

function timingPanel(results: SectionResult[], threshold: true | number): Panel {
  const rows = results.map(({ section, milliseconds }) => {
    const style = threshold === true ? PLAIN : milliseconds <= threshold ? GREEN : RED;
    return { key: section, value: styled(`${fixed(milliseconds, 1)} ms`, style) };
  });
  return { title: "Timing", blocks: [{ kind: "rows", rows }] };
}

export async function reportPanels(report: Report, display: DisplayOptions): Promise<Panel[]> {
  const context = { display, now: report.generatedAt };
  const panels = await Promise.all(report.results.map((result) => panelOf(result, context)));
  return display.stat === false ? panels : [...panels, timingPanel(report.results, display.stat)];
}
