import type { SectionContext, ViewContext } from "../../model/source.ts";
import type { Session } from "../../probes/machine/logind.ts";
import { type Block, type Column, moreNote, note } from "../../render/blocks.ts";
import { levelText } from "../../render/levels.ts";
import { formatDateTime } from "../../render/time.ts";
import { formatNumber, UNKNOWN } from "../../render/units.ts";
import { failures, unknowns } from "./alerts.ts";
import type { Sessions } from "./collect.ts";
import type { SessionsOptions } from "./options.ts";

type Context = SectionContext<SessionsOptions>;

const COLUMNS: Column[] = [
  { header: "Username", overflow: "break" },
  { header: "Location", overflow: "break", dropOrder: 2 },
  { header: "Through", overflow: "cut", dropOrder: 1 },
  { header: "Since" },
];

export function startText({ start }: Session, { now, display }: ViewContext): string | null {
  return start && formatDateTime(new Date(start), now, display);
}

function openBlocks(open: Session[], { options, display, now }: Context): Block[] {
  if (open.length === 0) return [note("nobody is logged in")];
  const rows = open
    .slice(0, options.max_rows)
    .map((session) => [
      levelText(session.user, options.open, open.length, display.color),
      session.from ?? session.tty ?? "-",
      session.service ?? "-",
      startText(session, { now, display }) ?? UNKNOWN,
    ]);
  return [{ kind: "table", columns: COLUMNS, rows }, ...moreNote(open.length - options.max_rows)];
}

export function view(data: Sessions, context: Context): Block[] {
  const { options, display } = context;
  const { open, failed_logins: count } = data;
  const failed = (known: number) =>
    levelText(failures(known, formatNumber(known, display)), options.failed_logins, known, display.color);
  const lines = count === null ? [] : [failed(count)];
  return [...(open ? openBlocks(open, context) : []), { kind: "lines", lines }, ...unknowns(data).map(note)];
}
