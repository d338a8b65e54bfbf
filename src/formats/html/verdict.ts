import { allInWords } from "../../checks/in-words.ts";
import type { Alert, Verdict } from "../../model/finding.ts";
import type { ViewContext } from "../../model/source.ts";
import { formatAge, formatDateTime } from "../../render/time.ts";
import { counted } from "../../render/units.ts";
import { groupBy } from "../../util/lists.ts";
import { card, html, type Part } from "./markup.ts";

const STATES = {
  critical: { mark: "✖", word: "Critical" },
  warning: { mark: "!", word: "Warning" },
  unknown: { mark: "?", word: "Not fully checked" },
  ok: { mark: "✔", word: "Nothing needs attention" },
};

/** Trouble that was found outranks what could not be checked. */
export function headline({ severity, alerts, gaps, snoozed, needsRoot }: Verdict) {
  const critical = alerts.filter((alert) => alert.severity === "critical").length;
  const [warnings, unchecked] = [alerts.length - critical, gaps.length + needsRoot.length];
  const state = severity === "ok" && unchecked > 0 ? "unknown" : severity;
  const counts = [
    critical > 0 && counted(critical, "critical alert"),
    warnings > 0 && counted(warnings, "warning"),
    unchecked > 0 && `${unchecked} not checked`,
    snoozed.length > 0 && `${snoozed.length} snoozed`,
  ];
  return { state, ...STATES[state], counts: counts.filter(Boolean).join(", ") };
}

function item(kind: string, label: string, message: string, remarks: string[], next?: string | null): Part {
  const detail = remarks.length > 0 && html`<p class="dim">${remarks.join(" · ")}</p>`;
  const step = next && html`<p class="next"><span class="dim label">Next</span> <code>${next}</code></p>`;
  return html`<li><span class="badge ${kind}">${label}</span><div><p class="message">${message}</p>${detail}</div>${step}</li>\n`;
}

function remarksOn({ message, detail, since }: Alert, now: number): string[] {
  const age = typeof since === "number" ? formatAge(since, now) : "";
  return [detail, !message.includes(age) && age].flatMap((remark) => remark || []);
}

function listCard(title: string, items: Part[]): Part {
  return items.length > 0 && card(title, html`<ul>\n${items}</ul>\n`, "wide");
}

/** Every alert stands alone here, with none folded or left out. */
export function verdictHtml({ alerts, gaps, needsRoot, snoozed }: Verdict, context: ViewContext): Part {
  const { now, display } = context;
  const active = alerts.map((alert) =>
    item(alert.severity, STATES[alert.severity].word, alert.message, remarksOn(alert, now), alert.next),
  );
  const unchecked = [...groupBy(gaps, ({ reason }) => reason)].map(([reason, group]) =>
    item("unknown", "Unknown", allInWords(group.map(({ section }) => section)), [reason]),
  );
  if (needsRoot.length > 0)
    unchecked.push(item("unknown", "Unknown", allInWords(needsRoot), ["not checked without root"]));
  const resting = snoozed.map((alert) => {
    const until = `snoozed until ${formatDateTime(new Date(alert.until), now, display)}`;
    const remarks = [...remarksOn(alert, now), until];
    return item("unknown", STATES[alert.severity].word, alert.message, remarks, alert.next);
  });
  return [
    listCard("Needs attention", active),
    listCard("Not checked", unchecked),
    listCard("Snoozed", resting),
  ];
}
