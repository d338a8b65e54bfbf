import type { SectionContext } from "../../model/source.ts";
import type { Login } from "../../probes/machine/last-line.ts";
import { type Block, type Column, moreNote, note, worstItems } from "../../render/blocks.ts";
import { colourStyle } from "../../render/colour.ts";
import { DIM, GREEN, RED, YELLOW } from "../../render/style.ts";
import { type Content, styled } from "../../render/text.ts";
import { formatClock, formatDateTime, formatShortDuration, inTimeFormat } from "../../render/time.ts";
import { UNKNOWN } from "../../render/units.ts";
import { entryOf } from "../../util/lists.ts";
import { MOST_LOGINS } from "./collect.ts";
import type { LoginOptions } from "./options.ts";

type Context = SectionContext<LoginOptions>;

const COLUMNS: Column[] = [
  { header: "Username", overflow: "break" },
  { header: "Location", overflow: "break", dropOrder: 1 },
  { header: "Start" },
  { header: "End", overflow: "cut" },
];

const ENDINGS = {
  open: styled("still logged in", GREEN),
  crash: styled("crash", RED),
  down: styled("down", YELLOW),
  gone: styled("gone - no logout", DIM),
};

export function endText({ start, end, state }: Login, { display }: Context): Content {
  if (state !== null && state !== "closed") return ENDINGS[state];
  if (end === null) return styled(UNKNOWN, DIM);
  const seconds = (Date.parse(end) - Date.parse(start)) / 1000;
  // A clock that was set back during the session leaves no true duration.
  const time = inTimeFormat(new Date(end), display) ?? formatClock(new Date(end));
  return time + (seconds < 0 ? "" : ` (${formatShortDuration(seconds)})`);
}

export function userText({ user }: Login, { options, display }: Context): Content {
  return styled(user, colourStyle(entryOf(options.users ?? {}, user)?.username_colour, display.color));
}

export function badness(login: Login): number {
  return login.state === "open" ? 1 : 0;
}

export function view(logins: Login[], context: Context): Block[] {
  const { options, now, display } = context;
  const { shown, hidden } = worstItems(logins, options.max_rows, badness);
  const rows = shown.map((login) => [
    userText(login, context),
    login.from ?? login.tty ?? "-",
    formatDateTime(new Date(login.start), now, display),
    endText(login, context),
  ]);
  const mayBeCapped = hidden > 0 && logins.length >= MOST_LOGINS;
  return [
    { kind: "table", columns: COLUMNS, rows },
    ...(mayBeCapped ? [note(`… and at least ${hidden} more`)] : moreNote(hidden)),
  ];
}
