import type { DisplayOptions } from "../config/display-options.ts";
import type { Block, Panel } from "../render/blocks.ts";
import { GREEN, PLAIN, RED, YELLOW } from "../render/style.ts";
import { styled } from "../render/text.ts";
import { fixed } from "../render/units.ts";
import type { Report, SectionResult } from "../report/report.ts";
import { sectionNamed } from "../sections/index.ts";
import type { ViewContext } from "../sections/section.ts";

function failureLine(status: "unavailable" | "timeout", reason: string): Block {
  const line = styled(`${status === "timeout" ? "timed out" : "unavailable"}: ${reason}`, YELLOW);
  return { kind: "lines", lines: [line], hangingIndent: 0 };
}

async function panelOf(result: SectionResult, context: ViewContext): Promise<Panel> {
  const { title, loadView } = sectionNamed(result.section);
  if (result.status !== "ok") return { title, blocks: [failureLine(result.status, result.reason)] };
  try {
    return { title, blocks: (await loadView()).view(result.data, result.options, context) };
  } catch (error) {
    return { title, blocks: [failureLine("unavailable", String(error))] };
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
