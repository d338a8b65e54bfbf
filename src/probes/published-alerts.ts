// What root's last sample found, for the banners that ordinary users make themselves.

import type { Host } from "../host/host.ts";
import type { StateFormat } from "../host/state-file.ts";
import { publishState, readPublishedState, withdrawState } from "../host/state-public.ts";
import type { Alert, Verdict } from "../model/finding.ts";
import { KINDS } from "../model/kinds.ts";
import { isoTime } from "../render/time.ts";
import { isRecord } from "../util/lists.ts";
import { bootId } from "./machine/system.ts";

/** One sample of the timer may be missed. */
const LONGEST_AGE_MS = 35 * 60_000;

export interface PublishedAlerts {
  time: number;
  boot: string;
  /** The checks and sections that root could judge in full. */
  checked: string[];
  alerts: Alert[];
}

const textOf = (value: unknown) => (typeof value === "string" ? value : undefined);

/** Keeps no more than a banner shows of an alert: not a command's output, nor the next step. */
function shownPart(alert: unknown): Alert[] {
  if (!isRecord(alert)) return [];
  const { severity } = alert;
  const [id, message, section, source] = [alert.id, alert.message, alert.section, alert.source].map(textOf);
  if (!message || !section || !source || !KINDS.some((kind) => id?.startsWith(`${kind}:`))) return [];
  if (severity !== "warning" && severity !== "critical") return [];
  const [detail, family, sameAs] = [alert.detail, alert.family, alert.sameAs].map(textOf);
  return [
    {
      id: id as Alert["id"],
      severity,
      message,
      section,
      source,
      detail: detail ?? null,
      ...(family && { family }),
      ...(sameAs && { sameAs: sameAs as Alert["id"] }),
    },
  ];
}

const PUBLISHED_ALERTS: StateFormat<PublishedAlerts> = {
  name: "alerts.json",
  version: 1,
  decode: ({ time, boot, checked, alerts }) => ({
    time: Date.parse(String(time)),
    boot: String(boot),
    checked: Array.isArray(checked) ? checked.map(String) : [],
    alerts: Array.isArray(alerts) ? alerts.flatMap(shownPart) : [],
  }),
  encode: (state) => ({ ...state, time: isoTime(state.time), alerts: state.alerts.flatMap(shownPart) }),
};

/** Snoozed alerts go in too. The reader applies root's snoozes to them, so that `unsnooze` works at once. */
export function publishAlerts(host: Host, { alerts, snoozed, checked = [] }: Verdict): Promise<void> {
  const state = { time: host.now(), boot: bootId(host), checked, alerts: [...alerts, ...snoozed] };
  return publishState(host, PUBLISHED_ALERTS, state);
}

export function withdrawAlerts(host: Host): void {
  withdrawState(host, PUBLISHED_ALERTS);
}

/** Null unless the sample is recent, and of this boot. */
export function readPublishedAlerts(host: Host): PublishedAlerts | null {
  const state = readPublishedState(host, PUBLISHED_ALERTS);
  if (state?.boot !== bootId(host)) return null;
  const age = host.now() - state.time;
  return age >= 0 && age <= LONGEST_AGE_MS ? state : null;
}
