import type { Change, ChangeKind } from "../../model/change.ts";
import type { SectionContext, ViewContext } from "../../model/source.ts";
import type { Timeline } from "../../probes/changes/timeline.ts";
import { type Block, note, type Panel, type Row } from "../../render/blocks.ts";
import { DIM, YELLOW } from "../../render/style.ts";
import { type Content, styled } from "../../render/text.ts";
import { formatAge, formatDateTime, isoTime } from "../../render/time.ts";
import { firstOfEach, groupBy } from "../../util/lists.ts";
import type { ChangesOptions } from "./options.ts";

/** The row of each kind, the most important first. */
export const LABELS: Record<ChangeKind, string> = {
  access: "Access",
  account: "Access",
  reboot: "Reboot",
  edit: "Edited",
  cron: "Cron",
  oom: "OOM kills",
  unit: "Units",
  port: "Listening",
  setup: "Services",
  errors: "Errors",
  network: "Network",
  container: "Container",
  package: "Packages",
  disk: "Disks",
  login: "Logins",
};

const PACKAGE_ACTIONS = ["upgraded", "installed", "removed"];

/** What a row has for its value in 80 columns. */
const ROOM = 62;

/** The first wording that fits, or else the last. */
const fitting = (wordings: string[]) =>
  wordings.find(({ length }) => length <= ROOM) ?? wordings.at(-1) ?? "";

/** Debian's kernels end alike, as in `-cloud-amd64`. */
function kernelStep(from: string, to: string): string {
  const ending = /(?:-[a-z]\w*)+$|\.\w+$/.exec(to)?.[0] ?? "";
  const cut = /[a-z]/.test(ending) && from.endsWith(ending) ? -ending.length : undefined;
  return `kernel ${from.slice(0, cut)} to ${to.slice(0, cut)}`;
}

function rebootSummary(events: Change[], { now, display }: ViewContext): Content {
  const { time, subject: kernel, action } = events.at(-1) as Change;
  const before = events[0]?.replaces ?? events[0]?.subject;
  const unclean = events.filter((event) => event.action === "unclean").length;
  const when = formatDateTime(new Date(time), now, display);
  const parts =
    events.length === 1
      ? [when, action]
      : [`${events.length} times`, unclean && `${unclean} unclean`, `last ${when}`];
  const start = parts.filter(Boolean).join(", ");
  const step = before && kernel && before !== kernel ? kernelStep(before, kernel) : null;
  const text = step ? fitting([`${start}, from ${step}`, `${start}, ${step}`]) : start;
  return unclean > 0 ? styled(text, YELLOW) : text;
}

function packageSummary(events: Change[], isPartial: boolean): string {
  const rank = (action = "") => (PACKAGE_ACTIONS.indexOf(action) + 4) % 4;
  const groups = [...groupBy(events, ({ action }) => action)]
    .sort(([a], [b]) => rank(a) - rank(b))
    .map(([action, own]) => {
      const names = [...new Set(own.map(({ subject }) => subject))];
      // A program's name says more than those of its libraries.
      return {
        action,
        names: names.sort((a, b) => Number(a.startsWith("lib")) - Number(b.startsWith("lib"))),
      };
    });
  const naming = (most: number) =>
    groups.map(({ action, names }) => {
      const examples = [...names.slice(0, most), ...(names.length > most ? ["…"] : [])];
      return `${names.length} ${action}${most > 0 ? ` (${examples.join(", ")})` : ""}`;
    });
  const [start, end] = isPartial ? ["at least ", "; log read in part"] : ["", ""];
  return fitting([3, 2, 1, 0].map((most) => start + naming(most).join(", ") + end));
}

/** As many as fit, and the number of the others. */
function listed(items: string[], separator: string): string {
  const upTo = (count: number) => {
    const shown = items.slice(0, count).join(separator);
    const more = count < items.length ? `${separator}and ${items.length - count} more` : "";
    return count === 1 && more && (shown + more).length > ROOM
      ? `${shown.slice(0, ROOM - more.length - 1)}…${more}`
      : shown + more;
  };
  return fitting([6, 5, 4, 3, 2, 1].map(upTo));
}

function loginSummary(events: Change[], isPartial: boolean): string {
  const people = [...groupBy(events.toReversed(), ({ subject }) => subject)].map(([name, own]) => {
    const places = firstOfEach(own, ({ message }) => message);
    const place = places.length === 1 ? own[0]?.message.slice(`${name} logged in`.length) : "";
    return `${name}${place}${own.length > 1 ? ` (${own.length}${isPartial ? "+" : ""} times)` : ""}`;
  });
  return listed(people, ", ");
}

/** At equal importance the system's events come before those that a user can cause, and then the newest. */
function byImportance(oldestFirst: Change[]): Change[] {
  return oldestFirst
    .toReversed()
    .sort(
      (a, b) =>
        (b.importance ?? 0) - (a.importance ?? 0) || Number(a.isByUser ?? 0) - Number(b.isByUser ?? 0),
    );
}

const editedName = ({ subject, action }: Change) => (action === "removed" ? `${subject} (removed)` : subject);

function summary(events: Change[], { gaps }: Timeline, context: ViewContext): Content {
  const gapIn = (name: string) => gaps.find(({ source }) => source === name)?.reason;
  const kind = events[0]?.kind;
  if (!kind) return styled(`unknown: ${gapIn("packages")}`, DIM);
  if (kind === "reboot") return rebootSummary(events, context);
  if (kind === "package") return packageSummary(events, gapIn("packages") !== undefined);
  if (kind === "login") return loginSummary(events, gapIn("logins") !== undefined);
  const ranked = byImportance(events);
  if (kind === "edit") return listed(firstOfEach(ranked, ({ subject }) => subject).map(editedName), ", ");
  const repeats = [...groupBy(ranked, ({ message }) => message)];
  return listed(
    repeats.map(([message, { length }]) => (length > 1 ? `${message} (${length} times)` : message)),
    "; ",
  );
}

/** Each row's label and events. Apart from Access, a row that only users have filled comes after the others. */
function rowsIn({ events, gaps }: Timeline): [string, Change[]][] {
  const byLabel = groupBy(events, ({ kind }) => LABELS[kind]);
  if (gaps.some(({ source }) => source === "packages") && !byLabel.has(LABELS.package))
    byLabel.set(LABELS.package, []);
  const order = Object.values(LABELS);
  const rank = ([label, own]: [string, Change[]]) => {
    const isUsers = label !== LABELS.access && own.length > 0 && own.every(({ isByUser }) => isByUser);
    return order.indexOf(label) + (isUsers ? order.length : 0);
  };
  return [...byLabel].sort((a, b) => rank(a) - rank(b));
}

export function isWorthShowing(timeline: Timeline): boolean {
  return rowsIn(timeline).length > 0 || timeline.shortfall === "failure";
}

/** The hook knows both wordings, so that it can take them out of a banner that was made for another login. */
export function titleOf({ user, since }: Timeline, now: number): string {
  return user === null ? "In the last 24 hours" : `Since ${user}'s last login, ${formatAge(since, now)}`;
}

/** Names the rows that found no room, and admits to what the samples missed. */
function closingValue(labels: string[], { shortfall }: Timeline): Content {
  const names = labels.map((label) => label.replace(/^.(?=[a-z])/, (first) => first.toLowerCase()));
  const pointer = ". See: sysstatus changes";
  const wordings = [4, 3, 2, 1].map((most) => {
    const shown = [...names.slice(0, most), ...(names.length > most ? ["…"] : [])].join(", ");
    return [shown, shortfall && "some may be missing"].filter(Boolean).join("; ") + pointer;
  });
  return [fitting(wordings).slice(0, -pointer.length), styled(pointer, DIM)];
}

function blockOf(timeline: Timeline, { options, ...context }: SectionContext<ChangesOptions>): Block {
  if (!isWorthShowing(timeline) && !timeline.shortfall) return note("No changes are on record.");
  const shown = rowsIn(timeline);
  const hasClosingRow = shown.length > options.max_rows || timeline.shortfall !== undefined;
  const rest = hasClosingRow ? shown.splice(options.max_rows - 1).map(([label]) => label) : [];
  const rows: Row[] = shown.map(([key, events]) => ({ key, value: summary(events, timeline, context) }));
  if (hasClosingRow)
    rows.push({ key: rows.length > 0 ? "Also" : "Changed", value: closingValue(rest, timeline) });
  return { kind: "rows", rows };
}

export function panels(timeline: Timeline, context: SectionContext<ChangesOptions>): Panel[] {
  const title = (context.options.title ?? titleOf(timeline, context.now)) || null;
  return [{ title, blocks: [blockOf(timeline, context)] }];
}

export function toJson({ since, user, events, gaps }: Timeline) {
  return {
    since: isoTime(since),
    user,
    events: events.map(({ kind, time, subject, message }) => ({
      kind,
      time: isoTime(time),
      subject,
      message,
    })),
    ...(gaps.length > 0 ? { incomplete: gaps } : {}),
  };
}
