import type { SectionContext } from "../../model/source.ts";
import { conditionOf } from "../../probes/services/containers/container.ts";
import {
  type ContainersData,
  isRequired,
  levelsOf,
  type Missing,
  projectSettings,
  type ShownContainer,
} from "../../probes/services/containers/named.ts";
import { type Block, type Column, moreNote, note, worstItems } from "../../render/blocks.ts";
import { levelText } from "../../render/levels.ts";
import { DIM, RED, YELLOW } from "../../render/style.ts";
import { type Content, styled } from "../../render/text.ts";
import { formatAge } from "../../render/time.ts";
import { counted } from "../../render/units.ts";
import { groupBy } from "../../util/lists.ts";
import { isWronglyStopped } from "./alerts.ts";
import type { ContainersOptions } from "./options.ts";

type Context = SectionContext<ContainersOptions>;

interface Line {
  project: string | null;
  /** Null for a line that stands for a whole project. */
  name: string | null;
  status: Content;
  badness: number;
}

const WORST = 3;

export function badness(container: ShownContainer): number {
  return conditionOf(container)?.[0] ?? -1;
}

function inColourOf(container: ShownContainer, text: string, { options, display }: Context): Content {
  if (isWronglyStopped(container, options)) return styled(text, RED);
  const [grade] = conditionOf(container) ?? [];
  return grade === undefined
    ? styled(text, DIM)
    : levelText(text, levelsOf(container, options), grade, display.color);
}

export function statusText(container: ShownContainer, context: Context): Content {
  const { status, health, out_of_memory, restarts } = container;
  const [grade] = conditionOf(container) ?? [];
  const trouble = out_of_memory ? "out of memory" : restarts ? counted(restarts, "restart") : container.error;
  const remark = (grade ? trouble : null) ?? health;
  const text = remark === null || status.endsWith(`${remark})`) ? status : `${status} (${remark})`;
  return inColourOf(container, text, context);
}

export function isWorthShowing({ containers, errors, missing = [] }: ContainersData): boolean {
  return containers.length + errors.length + missing.length > 0;
}

function projectLines(members: ShownContainer[], context: Context): Line[] {
  const { options } = context;
  const rank = (each: ShownContainer) => (isWronglyStopped(each, options) ? WORST : badness(each));
  const lineOf = (each: ShownContainer): Line => ({
    project: each.project_display_name ?? each.project,
    name: each.display_name ?? each.name,
    status: statusText(each, context),
    badness: rank(each),
  });
  const [worst] = worstItems(members, 1, rank).shown;
  const style = projectSettings(worst?.project_listed_as, options)?.style ?? options.style;
  if (!worst?.project || style === "full") return members.map(lineOf);
  const running = members.filter(({ state }) => state === "running").length;
  const unhealthy = members.filter(({ health }) => health === "unhealthy").length;
  const count = `${running} of ${members.length} running${unhealthy > 0 ? `, ${unhealthy} unhealthy` : ""}`;
  return [{ ...lineOf(worst), name: null, status: inColourOf(worst, count, context) }];
}

function missingLine(missing: Missing, { options }: Context): Line {
  const name = missing.display_name ?? missing.name;
  const style = isRequired(missing, options) ? RED : YELLOW;
  return missing.kind === "container"
    ? { project: null, name, status: styled("missing", style), badness: WORST }
    : { project: name, name: null, status: styled("no containers", style), badness: WORST };
}

export function view(data: ContainersData, context: Context): Block[] {
  if (!isWorthShowing(data)) return [note("none")];
  const { containers, errors, missing = [], podman_listed_at } = data;
  const lines = [
    ...[...groupBy(containers, ({ project }) => project).values()].flatMap((members) =>
      projectLines(members, context),
    ),
    ...missing.map((each) => missingLine(each, context)),
  ];
  const { shown, hidden } = worstItems(lines, context.options.max_rows, (line) => line.badness);
  const hasProjects = shown.some(({ project }) => project !== null);
  const hasNames = shown.some(({ name }) => name !== null);
  const rows = [...groupBy(shown, ({ project }) => project)].flatMap(([project, members]) =>
    members.map(({ name, status }, index) => [
      ...(hasProjects ? [index === 0 || project === null ? (project ?? "-") : ""] : []),
      ...(hasNames ? [name ?? "-"] : []),
      status,
    ]),
  );
  const dropOrder = shown.every(({ name }) => name !== null) ? 1 : undefined;
  const columns: Column[] = [
    ...(hasProjects ? [{ header: "Project", overflow: "cut", dropOrder } as const] : []),
    ...(hasNames ? [{ header: "Container", overflow: "cut-middle" } as const] : []),
    { header: "Status", overflow: "cut" },
  ];
  const reasons = new Set(missing.flatMap(({ reason }) => reason ?? []));
  const age = podman_listed_at
    ? [`Podman's are as of ${formatAge(Date.parse(podman_listed_at), context.now)}`]
    : [];
  return [
    { kind: "table", columns, rows },
    ...moreNote(hidden),
    ...[...reasons, ...errors, ...age].map(note),
  ];
}
