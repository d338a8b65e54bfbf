import type { Host } from "../../host/host.ts";
import { groupBy } from "../../util/lists.ts";
import { readJournal } from "../journal.ts";
import { readOomKills } from "../machine/oom.ts";
import { LOOP_WINDOW_MS, MOST_RESTARTS, UNIT_FAILED } from "../services/crashes.ts";
import { belongsToLogin } from "../services/service-starts.ts";
import { shortName, unitStates, withManager } from "../services/systemd.ts";
import { isSession, transientUnitKind } from "../services/transient-units.ts";
import { mergeRepeats, type ObservedChange, type Span } from "./sampled-event.ts";

const UNIT_STARTED = "39f53479d3a045ac8e11786248231fbf";
const CRASHES = ["signal", "core-dump", "watchdog"];
const MOST_ENTRIES = 10_000;
const MOST_HELD = 200;

const isWithin = (span: Span, time: number) => time > span.after && time <= span.time;
const once = (time: number) => ({ after: time, time, count: 1 });

function oneForEachSubject(oldestFirst: ObservedChange[]): ObservedChange[] {
  return [...groupBy(oldestFirst, ({ subject }) => subject).values()].map(mergeRepeats);
}

export async function oomKills(host: Host, span: Span): Promise<ObservedChange[]> {
  const kills = (await readOomKills(host, span.after)).filter(({ time }) => isWithin(span, time));
  return oneForEachSubject(
    kills.reverse().map(({ victim, time }) => ({
      kind: "oom",
      subject: victim,
      action: "killed",
      message: `${victim} was killed for lack of memory`,
      ...once(time),
    })),
  );
}

async function readFailures(host: Host, span: Span): Promise<ObservedChange[]> {
  const entries = await readJournal(host, {
    matches: ["_PID=1", `MESSAGE_ID=${UNIT_FAILED}`],
    fields: ["UNIT", "UNIT_RESULT"],
    since: span.after,
    limit: MOST_ENTRIES,
  });
  return entries.reverse().flatMap(({ time, fields: { UNIT: unit, UNIT_RESULT: result = "" } }) => {
    // The name of a connection's unit holds its peer's address, which must not be published.
    if (!unit || !isWithin(span, time) || belongsToLogin(unit) || isSession(unit) || transientUnitKind(unit))
      return [];
    const action = CRASHES.includes(result) ? "crashed" : "failed";
    return { kind: "unit", subject: unit, action, message: `${shortName(unit)} ${action}`, ...once(time) };
  });
}

async function hasRunSince(host: Host, { subject, time }: ObservedChange): Promise<boolean> {
  const matches = ["_PID=1", `MESSAGE_ID=${UNIT_STARTED}`, `UNIT=${subject}`];
  return (await readJournal(host, { matches, since: time + 1, limit: 1 })).length > 0;
}

/** Null while it is still failed, restarting or in a crash loop, which the alerts report. */
async function outcomeOf(
  host: Host,
  failure: ObservedChange,
  state: string,
  now: number,
): Promise<string | null> {
  const isLooping = (failure.count ?? 1) > MOST_RESTARTS && Math.abs(now - failure.time) < LOOP_WINDOW_MS;
  if (state === "active") return isLooping ? null : "and recovered";
  if (state !== "inactive") return null;
  return (await hasRunSince(host, failure)) ? "and recovered" : "and was stopped or reset";
}

/** Failures are held back until their unit is no longer failing. */
export async function unitChanges(
  host: Host,
  earlier: ObservedChange[],
  span: Span,
): Promise<{ held: ObservedChange[]; found: ObservedChange[] }> {
  const failures = oneForEachSubject([...earlier, ...(await readFailures(host, span))]).slice(-MOST_HELD);
  const names = failures.map(({ subject }) => subject);
  const states = names.length === 0 ? [] : await withManager(host, "system", (bus) => unitStates(bus, names));
  const held: ObservedChange[] = [];
  const found: ObservedChange[] = [];
  for (const [index, failure] of failures.entries()) {
    const outcome = await outcomeOf(host, failure, states[index]?.activeState ?? "inactive", span.time);
    if (outcome) found.push({ ...failure, outcome });
    else held.push(failure);
  }
  return { held, found };
}
