import type { Age, ViewContext } from "../model/source.ts";
import { type Block, hasContent, note, type Panel } from "../render/blocks.ts";
import { GREEN, PLAIN, RED, YELLOW } from "../render/style.ts";
import { styled } from "../render/text.ts";
import { formatAge } from "../render/time.ts";
import { fixed } from "../render/units.ts";
import { isLeftOut, type SectionResult } from "../report/report.ts";
import { sectionNamed } from "../sections/index.ts";
import { sharedOptionsOf } from "../sections/section-options.ts";

/** Without a title above it, the line must say which section it speaks of. */
function explanation(result: SectionResult, title: string | null, text: string): string {
  const name = "key" in result.options && result.options.key ? result.options.key : result.section;
  return title === null ? `${name}: ${text}` : text;
}

function failure(result: SectionResult, title: string | null, status: string, reason: string): Block {
  const line = explanation(result, title, `${status === "timeout" ? "timed out" : status}: ${reason}`);
  return { kind: "lines", lines: [styled(line, YELLOW)], hangingIndent: 0 };
}

function withAge(panel: Panel, { collectedAt, failure }: Age, now: number): Panel {
  const text = `as of ${formatAge(collectedAt, now)}${failure ? `; the last refresh failed: ${failure}` : ""}`;
  return hasContent(panel) ? { ...panel, blocks: [...panel.blocks, note(`(${text})`)] } : panel;
}

/** A section has one panel, but a plugin may have several. */
export async function panelsOf(result: SectionResult, context: ViewContext): Promise<Panel[]> {
  const section = sectionNamed(result.section);
  const shared = sharedOptionsOf(result.options);
  const title = (shared.title ?? section.title) || null;
  const failed = (block: Block) => (context.display.showErrors === false ? [] : [{ title, blocks: [block] }]);
  if (result.status !== "ok") {
    if (result.cause === "pending")
      return shared.optional ? [] : failed(note(explanation(result, title, result.reason)));
    return isLeftOut(result) ? [] : failed(failure(result, title, result.status, result.reason));
  }
  try {
    const { data, options, formatted, age } = result;
    const code = await section.loadView();
    if (shared.optional && code.hasNews?.(data, options, context) === false) return [];
    const panels = (!formatted && code.panels?.(data, options, context)) || [
      { title, blocks: formatted ?? code.view?.(data, options, context) ?? [] },
    ];
    return age?.isOld ? panels.map((panel) => withAge(panel, age, context.now)) : panels;
  } catch (error) {
    return failed(failure(result, title, "unavailable", String(error)));
  }
}

export function timingPanel(results: SectionResult[], threshold: true | number): Panel {
  const rows = results.map(({ section, milliseconds }) => {
    const style = threshold === true ? PLAIN : milliseconds <= threshold ? GREEN : RED;
    return { key: section, value: styled(`${fixed(milliseconds, 1)} ms`, style) };
  });
  return { title: "Timing", blocks: [{ kind: "rows", rows }] };
}
