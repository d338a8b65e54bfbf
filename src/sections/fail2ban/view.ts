import type { SectionContext } from "../../model/source.ts";
import type { Jail } from "../../probes/network/fail2ban.ts";
import { type Block, type Column, moreNote, note, worstItems } from "../../render/blocks.ts";
import type { Display } from "../../render/display.ts";
import { levelText } from "../../render/levels.ts";
import { YELLOW } from "../../render/style.ts";
import { styled } from "../../render/text.ts";
import { formatNumber, UNKNOWN } from "../../render/units.ts";
import type { Fail2banOptions } from "./options.ts";

const COLUMNS: Column[] = [
  { header: "Jail", overflow: "cut" },
  { header: "Banned", align: "right" },
  { header: "Total", align: "right" },
  { header: "Failing", align: "right", dropOrder: 1 },
];

function figure(count: number | null, display: Display): string {
  return count === null ? UNKNOWN : formatNumber(count, display);
}

export function badness({ running, banned }: Jail): number {
  return running ? (banned ?? 0) : Number.MAX_VALUE;
}

export function isWorthShowing(jails: Jail[]): boolean {
  return jails.some((jail) => badness(jail) > 0);
}

export function view(jails: Jail[], { options, display }: SectionContext<Fail2banOptions>): Block[] {
  if (jails.length === 0) return [note("no jail is running")];
  const { shown, hidden } = worstItems(jails, options.max_rows, badness);
  const rows = shown.map(({ name, running, banned, total_banned, failed }) =>
    running
      ? [
          name,
          levelText(figure(banned, display), options, banned, display.color),
          figure(total_banned, display),
          figure(failed, display),
        ]
      : [name, styled("not running", YELLOW)],
  );
  return [{ kind: "table", columns: COLUMNS, rows }, ...moreNote(hidden)];
}
