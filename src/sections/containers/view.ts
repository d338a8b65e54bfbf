import type { SectionContext } from "../../model/source.ts";
import { type Container, type Containers, conditionOf } from "../../probes/containers/container.ts";
import { type Block, type Column, moreNote, note, worstItems } from "../../render/blocks.ts";
import { levelText } from "../../render/levels.ts";
import { DIM } from "../../render/style.ts";
import { type Content, styled } from "../../render/text.ts";
import { counted } from "../../render/units.ts";
import { groupBy } from "../../util/lists.ts";
import type { ContainersOptions } from "./options.ts";

type Context = SectionContext<ContainersOptions>;

export function badness(container: Container): number {
  return conditionOf(container)?.[0] ?? -1;
}

export function statusText(container: Container, { options, display }: Context): Content {
  const { status, health, out_of_memory, restarts } = container;
  const [grade] = conditionOf(container) ?? [];
  const trouble = out_of_memory ? "out of memory" : restarts ? counted(restarts, "restart") : container.error;
  const remark = (grade ? trouble : null) ?? health;
  const text = remark === null || status.endsWith(`${remark})`) ? status : `${status} (${remark})`;
  return grade === undefined ? styled(text, DIM) : levelText(text, options, grade, display.color);
}

export function hasNews({ containers, errors }: Containers): boolean {
  return containers.length + errors.length > 0;
}

export function view({ containers, errors }: Containers, context: Context): Block[] {
  if (containers.length + errors.length === 0) return [note("none")];
  const { shown, hidden } = worstItems(containers, context.options.max_rows, badness);
  const hasProjects = shown.some(({ project }) => project !== null);
  const rows = [...groupBy(shown, ({ project }) => project)].flatMap(([project, members]) =>
    members.map((container, index) => [
      ...(hasProjects ? [index === 0 || project === null ? (project ?? "-") : ""] : []),
      container.name,
      statusText(container, context),
    ]),
  );
  const columns: Column[] = [
    ...(hasProjects ? [{ header: "Project", overflow: "cut", dropOrder: 1 } as const] : []),
    { header: "Container", overflow: "cut-middle" },
    { header: "Status", overflow: "cut" },
  ];
  return [{ kind: "table", columns, rows }, ...moreNote(hidden), ...errors.map(note)];
}
