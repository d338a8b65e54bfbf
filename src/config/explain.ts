import { cellWidth } from "../render/cells.ts";
import { clean } from "../render/clean.ts";
import { applySgr, BOLD, DIM, RED, YELLOW } from "../render/style.ts";
import { type Content, sliceText, styled, toText } from "../render/text.ts";
import { highlightJsonc } from "./highlight.ts";
import type { ConfigFile, LoadedConfig } from "./load.ts";
import type { Problem } from "./problems.ts";

const EXCERPT_WIDTH = 100;
const LEVEL_STYLES = { error: RED, warning: YELLOW };

type Origin = Pick<LoadedConfig, "files">;

/** The file that an offset lies in. */
export function fileAt({ files }: Origin, offset: number): Omit<ConfigFile, "isDropIn"> {
  return files.findLast(({ start }) => start <= offset) ?? { path: "", source: null, start: 0 };
}

function positionOf(source: string, offset: number) {
  const before = source.slice(0, offset).split("\n");
  const lead = before.at(-1) ?? "";
  const rest = source.slice(offset, offset + EXCERPT_WIDTH).split("\n")[0] ?? "";
  return { line: before.length, column: lead.length + 1, lead, rest };
}

/** `file:line:column`, or the file alone if it could not be read. */
export function problemPlace(origin: Origin, problem: Problem): string {
  const { path, source, start } = fileAt(origin, problem.offset);
  if (source === null) return path;
  const { line, column } = positionOf(source, problem.offset - start);
  return `${path}:${line}:${column}`;
}

/** The place and the message, then the line with a caret under the mistake. */
export function explainProblem(origin: Origin, problem: Problem): Content[] {
  const style = applySgr(BOLD, LEVEL_STYLES[problem.level]);
  const place = styled(`${problemPlace(origin, problem)}: `, BOLD);
  const heading = [place, styled(`${problem.level}: `, style), problem.message];
  const { source, start } = fileAt(origin, problem.offset);
  if (source === null) return [heading];

  const { line, lead, rest } = positionOf(source, problem.offset - start);
  const shownLead = lead.length > EXCERPT_WIDTH - 30 ? `...${lead.slice(-40)}` : lead;
  const excerpt = sliceText(toText(highlightJsonc(shownLead + rest)[0] ?? ""), 0, EXCERPT_WIDTH);
  const carets = "^".repeat(Math.max(1, Math.min(30, cellWidth(clean(rest.slice(0, problem.length))))));
  const gutter = (label: string) => styled(`${label.padStart(5)} | `, DIM);
  return [
    heading,
    [gutter(String(line)), excerpt],
    [gutter(""), " ".repeat(cellWidth(clean(shownLead))), styled(carets, style)],
  ];
}
