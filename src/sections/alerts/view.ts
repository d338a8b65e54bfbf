import { fewInWords } from "../../checks/in-words.ts";
import { type Alert, alertsJson, type Gap, type Verdict } from "../../model/finding.ts";
import { kindOf } from "../../model/kinds.ts";
import type { SectionContext } from "../../model/source.ts";
import { type Block, moreNote, note, type Panel, worstItems } from "../../render/blocks.ts";
import { DIM, RED, YELLOW } from "../../render/style.ts";
import { type Content, type Span, styled } from "../../render/text.ts";
import { counted } from "../../render/units.ts";
import { groupBy } from "../../util/lists.ts";
import { ALERTS_TITLE, type AlertsOptions } from "./options.ts";

export function markOf({ severity }: Pick<Alert, "severity">): Span {
  return severity === "critical" ? { text: "✖", style: RED } : { text: "!", style: YELLOW };
}

const SMALLEST_FOLDED_FAMILY = 3;

function foldFamilies(alerts: Alert[]): Alert[] {
  const families = groupBy(alerts, ({ family }) => family);
  return alerts.flatMap((alert) => {
    const members = (alert.family && families.get(alert.family)) || [];
    if (members.length < SMALLEST_FOLDED_FAMILY) return alert;
    const message = `${alert.message}, and ${members.length - 1} more like it`;
    return alert === members[0] ? { ...alert, message, detail: null } : [];
  });
}

/** Where not all fit, each kind gets a row before any gets a second, so that many alike hide nothing. */
function fairShare(alerts: Alert[], limit: number): Alert[] {
  const groups = [...groupBy(alerts, ({ id }) => kindOf(id)).values()];
  const places = new Map(groups.flatMap((group) => group.map((alert, place) => [alert, place] as const)));
  const kept = new Set(worstItems(alerts, limit, (alert) => -(places.get(alert) ?? 0)).shown);
  return alerts.filter((alert) => kept.has(alert));
}

/** A section that is shown says so itself. One cause, such as a dead bus, gets one line. */
function gapLines(gaps: Gap[]): Content[] {
  const unsaid = gaps.filter(({ isShown }) => !isShown);
  return [...groupBy(unsaid, ({ reason }) => reason)].map(([reason, group]) =>
    styled(`? ${fewInWords(group.map(({ section }) => section))} could not be checked: ${reason}`, DIM),
  );
}

export function snoozeRemarks({ snoozed }: Verdict): string[] {
  if (snoozed.length === 0) return [];
  return [`${counted(snoozed.length, "alert is", "alerts are")} snoozed. See: sysstatus snooze --list`];
}

export function panels(verdict: Verdict, { options }: SectionContext<AlertsOptions>): Panel[] {
  const { gaps, needsRoot } = verdict;
  const alerts = foldFamilies(verdict.alerts);
  const unchecked = gapLines(gaps);
  const shown = fairShare(alerts, options.max_rows);
  const lines = [
    ...shown.map((alert) => styled([markOf(alert), " ", alert.message], markOf(alert).style)),
    ...unchecked,
  ].slice(0, options.max_rows);
  const blocks: Block[] = [
    { kind: "lines", lines, hangingIndent: 2, asides: shown.map(({ detail }) => styled(detail ?? "", DIM)) },
    ...moreNote(alerts.length + unchecked.length - lines.length),
  ];
  // Nothing is wrong with being an ordinary user, so this does not stand under the title.
  const caveat = needsRoot.length > 0 ? [note(`Not checked without root: ${fewInWords(needsRoot)}`)] : [];
  return [
    { title: (options.title ?? ALERTS_TITLE) || null, blocks },
    { title: null, blocks: [...snoozeRemarks(verdict).map(note), ...caveat] },
  ];
}

export const toJson = alertsJson;
