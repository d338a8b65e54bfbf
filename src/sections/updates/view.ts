import type { SectionContext } from "../../model/source.ts";
import type { Updates } from "../../probes/upkeep/packages/pending.ts";
import { type Block, note } from "../../render/blocks.ts";
import { levelText } from "../../render/levels.ts";
import type { Content } from "../../render/text.ts";
import { DAY_MS, formatAge } from "../../render/time.ts";
import { formatNumber } from "../../render/units.ts";
import type { UpdatesOptions } from "./options.ts";

type Context = SectionContext<UpdatesOptions>;

const OLD_LISTS_MS = 14 * DAY_MS;

export function countText(
  kind: "pending" | "security",
  count: number,
  { options, display }: Context,
): Content {
  return levelText(formatNumber(count, display), options[kind], count, display.color);
}

export function isWorthShowing({ pending, frozen }: Updates): boolean {
  return pending > 0 || frozen === true;
}

export function view(data: Updates, context: Context): Block[] {
  const { now } = context;
  const { pending, security } = data;
  const line = [
    countText("pending", pending, context),
    " pending",
    pending > 0 && security !== null ? [", ", countText("security", security, context), " for security"] : "",
  ];
  const changedAt = Date.parse(data.lists_changed_at ?? "");
  const caveat =
    now - changedAt > OLD_LISTS_MS
      ? [note(`the package lists last changed ${formatAge(changedAt, now)}`)]
      : [];
  const frozen = data.frozen ? [note("the sources are a snapshot, so later updates are not counted")] : [];
  return [{ kind: "lines", lines: [line] }, ...frozen, ...caveat];
}
