// A service that logs far more errors than it usually does. Only the fields that journald adds are read, and no text.

import { isOrdinaryUser } from "../../host/accounts.ts";
import type { Host } from "../../host/host.ts";
import { DAY_MS } from "../../render/time.ts";
import { groupBy, isRecord } from "../../util/lists.ts";
import { type JournalEntry, readJournal } from "../journal.ts";
import { isLasting } from "../services/running-services.ts";
import { shortName } from "../services/systemd.ts";
import { sampledInventory } from "./inventory-store.ts";
import { fairShare } from "./item.ts";
import type { ObservedChange, Span } from "./sampled-event.ts";
import type { ChangeSource } from "./source.ts";

/** The most errors of each writer in a quarter of an hour, which fades with time. A writer is `UNIT` or `UNIT UID`. */
type Peaks = Record<string, number>;

const WINDOW_MS = 15 * 60_000;
const LEAST_ERRORS = 20;
const SURGE_FACTOR = 5;
/** What a weekly job logs fades to a quarter, and so is still usual. */
const HALF_LIFE_MS = 3.5 * DAY_MS;
const MOST_ENTRIES = 1000;
const MOST_READINGS = 4;
const MOST_PEAKS = { each: 500, total: 2000 };

const unitOf = ({ fields }: JournalEntry) => fields._SYSTEMD_UNIT ?? "";
const isService = (unit: string) => unit.endsWith(".service") && isLasting(unit);

/** A user's cron job logs as cron, and must not pass for cron itself. */
function writerOf(entry: JournalEntry): string {
  const uid = Number(entry.fields._UID);
  return isOrdinaryUser(uid) ? `${unitOf(entry)} ${uid}` : unitOf(entry);
}

function readErrors(host: Host, { after, time }: Span, units: string[]): Promise<JournalEntry[]> {
  return readJournal(host, {
    matches: units.map((unit) => `_SYSTEMD_UNIT=${unit}`),
    options: ["--priority=err"],
    fields: ["_SYSTEMD_UNIT", "_UID"],
    omitsMessage: true,
    since: after + 1,
    accepts: (entry) => entry.time <= time,
    limit: MOST_ENTRIES,
  });
}

async function knownServices(host: Host): Promise<string[]> {
  const { services, timers } = await sampledInventory(host);
  return [...(services ?? []), ...(timers ?? [])].map(({ name }) => name.replace(/\.timer$/, ".service"));
}

/** When a flood fills a reading, the other services are asked for by name. `cut` has those with more errors than were read. */
async function errorsIn(host: Host, span: Span) {
  const entries: JournalEntry[] = [];
  const cut = new Set<string>();
  let units: string[] = [];
  for (let reading = 1; ; reading++) {
    const read = await readErrors(host, span, units);
    if (read.length < MOST_ENTRIES) return { entries: [...entries, ...read], cut, isWhole: true };
    const byUnit = [...groupBy(read, unitOf)].sort(([, a], [, b]) => b.length - a.length);
    const isLast = reading === MOST_READINGS;
    for (const [unit, own] of isLast ? byUnit : byUnit.slice(0, 1)) {
      cut.add(unit);
      entries.push(...own);
    }
    const candidates = new Set([...units, ...byUnit.map(([unit]) => unit), ...(await knownServices(host))]);
    units = [...candidates].filter((unit) => isService(unit) && !cut.has(unit));
    if (isLast || units.length === 0) return { entries, cut, isWhole: !isLast };
  }
}

function peakOf(entries: JournalEntry[], end: number): number {
  const windows = groupBy(entries, ({ time }) => Math.floor((end - time) / WINDOW_MS));
  return Math.max(...[...windows.values()].map(({ length }) => length));
}

function surge(writer: string, newestFirst: JournalEntry[], cut: Set<string>, span: Span): ObservedChange {
  const [subject = "", owner] = writer.split(" ");
  const count = `${cut.has(subject) ? "at least " : ""}${newestFirst.length}`;
  return {
    kind: "errors",
    subject,
    action: "surged",
    message: `${shortName(subject)} logged ${count} errors${owner ? ` as uid ${owner}` : ""}, far more than usual`,
    owner,
    after: newestFirst.at(-1)?.time ?? span.after,
    time: newestFirst[0]?.time ?? span.time,
  };
}

export const ERROR_RATES: ChangeSource<Peaks> = {
  name: "errorRates",
  label: "the journal's errors",
  isSnapshot: (stored): stored is Peaks => isRecord(stored) && Object.values(stored).every(Number.isFinite),
  async compare(host, old, span) {
    // The first reading learns what is usual from the day before.
    const { entries, cut, isWhole } = await errorsIn(
      host,
      old ? span : { ...span, after: span.time - DAY_MS },
    );
    const fading = 0.5 ** (Math.min(span.time - span.after, DAY_MS) / HALF_LIFE_MS);
    const peaks = new Map(Object.entries(old ?? {}).map(([writer, peak]) => [writer, peak * fading]));
    const found: ObservedChange[] = [];
    for (const [writer, own] of groupBy(
      entries.filter((entry) => isService(unitOf(entry))),
      writerOf,
    )) {
      const [peak, usual] = [peakOf(own, span.time), peaks.get(writer) ?? 0];
      if (old && peak >= Math.max(LEAST_ERRORS, usual * SURGE_FACTOR))
        found.push(surge(writer, own, cut, span));
      peaks.set(writer, Math.max(peak, usual));
    }
    const highest = [...peaks].filter(([, peak]) => peak >= 1).sort(([, a], [, b]) => b - a);
    // A user's flood can hide the errors of the service that they log as.
    const isMasked = found.some(({ subject, owner }) => owner && cut.has(subject));
    return {
      snapshot: Object.fromEntries(fairShare(highest, ([writer]) => writer.split(" ")[1], MOST_PEAKS)),
      found,
      gaps:
        old && (isMasked || !isWhole) ? ["there were too many errors in the journal to count them all"] : [],
    };
  },
};
