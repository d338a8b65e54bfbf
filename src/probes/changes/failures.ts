import { isOrdinaryUser } from "../../host/accounts.ts";
import type { Host } from "../../host/host.ts";
import { groupBy } from "../../util/lists.ts";
import { type JournalEntry, readJournal } from "../journal.ts";
import { type OomKill, readOomKills } from "../machine/oom.ts";
import {
  LOOP_WINDOW_MS,
  MOST_RESTARTS,
  RESTART_SCHEDULED,
  UNIT_FAILED,
  UNIT_STARTED,
} from "../services/crashes.ts";
import { downService } from "../services/down-service.ts";
import { belongsToLogin } from "../services/service-starts.ts";
import { instanceStates } from "../services/services.ts";
import { shortName, type UnitState, unitStates, withManager } from "../services/systemd.ts";
import { isSession, transientUnitKind } from "../services/transient-units.ts";
import { mergeRepeats, type ObservedChange, type Span } from "./sampled-event.ts";

const UNIT_STOPPED = "9d1aaa27d60140bd96365438aad20286";
/** systemd tries a start that fails several times in quick succession. */
const RETRY_MS = 10_000;
const REFUSAL_MS = 1000;
const LONGEST_RETRYING_MS = 60_000;
const CRASHES = ["signal", "core-dump", "watchdog"];
const MOST_ENTRIES = 10_000;
/** Of logins and connections, which anybody can make fail. */
const MOST_PASSED_OVER = 50_000;
const MOST_HELD = 200;

const isWithin = (span: Span, time: number) => time > span.after && time <= span.time;
const once = (time: number) => ({ after: time, time, count: 1 });

function oneForEachSubject(oldestFirst: ObservedChange[]): ObservedChange[] {
  return [...groupBy(oldestFirst, ({ subject, owner }) => `${subject} ${owner}`).values()].map(mergeRepeats);
}

/** A user can have any number of processes killed at a limit of their own, so fast that the kernel places none. */
function ownerOf(host: Host, { unit, container, isAtLimit, uid = 0 }: OomKill): string | undefined {
  // Only an account counts: a user has thousands of subordinate ids, and a container's ids are its own.
  const isAccount = isOrdinaryUser(uid) && host.accounts.some((account) => account.uid === uid);
  if (isAccount && !container) return String(uid);
  if (unit === null) return isAtLimit && !container ? "unknown" : undefined;
  return isSession(unit) ? "sessions" : /^user@(\d+)\./.exec(unit)?.[1];
}

export async function oomKills(host: Host, span: Span): Promise<ObservedChange[]> {
  const kills = (await readOomKills(host, span.after)).filter(({ time }) => isWithin(span, time));
  return oneForEachSubject(
    kills.reverse().map((kill) => ({
      kind: "oom",
      subject: kill.victim,
      action: "killed",
      message: `${kill.victim} was killed for lack of memory`,
      owner: ownerOf(host, kill),
      ...once(kill.time),
    })),
  );
}

const isRestart = (entry?: JournalEntry) => entry?.fields.MESSAGE_ID === RESTART_SCHEDULED;

/** One unit's failures. The quick retries of a start that systemd then gave up are one failure, the last. */
function withoutRetries(newestFirst: JournalEntry[]): JournalEntry[] {
  let gaveUpAt: number | null = null;
  return newestFirst.filter((entry, at) => {
    if (isRestart(entry)) return false;
    const [later, earlier] = [newestFirst[at - 1], newestFirst[at + 1]];
    if (later && isRestart(later) && later.time - entry.time < RETRY_MS) {
      if (gaveUpAt !== null && gaveUpAt - entry.time < LONGEST_RETRYING_MS) return false;
    }
    const wasRefused = earlier && isRestart(earlier) && entry.time - earlier.time < REFUSAL_MS;
    gaveUpAt = wasRefused && !isRestart(later) ? entry.time : null;
    return true;
  });
}

/** The name of a connection's unit holds its peer's address, which must not be published. */
const isPassing = (unit: string) =>
  belongsToLogin(unit) || isSession(unit) || Boolean(transientUnitKind(unit));

function readEntries(host: Host, span: Span): Promise<JournalEntry[]> {
  let passedOver = 0;
  return readJournal(host, {
    matches: ["_PID=1", `MESSAGE_ID=${UNIT_FAILED}`, `MESSAGE_ID=${RESTART_SCHEDULED}`],
    fields: ["MESSAGE_ID", "UNIT", "UNIT_RESULT"],
    since: span.after,
    accepts: ({ fields }) => !isPassing(fields.UNIT ?? "") || ++passedOver > MOST_PASSED_OVER,
    limit: MOST_ENTRIES,
  });
}

function failuresIn(entries: JournalEntry[], span: Span): ObservedChange[] {
  const failures = [...groupBy(entries, ({ fields }) => fields.UNIT).values()].flatMap(withoutRetries);
  return failures
    .sort((a, b) => a.time - b.time)
    .flatMap(({ time, fields: { UNIT: unit, UNIT_RESULT: result = "" } }) => {
      if (!unit || !isWithin(span, time) || isPassing(unit)) return [];
      const action = CRASHES.includes(result) ? "crashed" : "failed";
      return { kind: "unit", subject: unit, action, message: `${shortName(unit)} ${action}`, ...once(time) };
    });
}

/** Whether it has been started since, and not been stopped after that. */
async function hasRunSince(host: Host, { subject, time }: ObservedChange): Promise<boolean> {
  const matches = ["_PID=1", `MESSAGE_ID=${UNIT_STARTED}`, `MESSAGE_ID=${UNIT_STOPPED}`, `UNIT=${subject}`];
  const [last] = await readJournal(host, { matches, fields: ["MESSAGE_ID"], since: time + 1, limit: 1 });
  return last?.fields.MESSAGE_ID === UNIT_STARTED;
}

/** Null while it is still failed, restarting, in a crash loop or without an instance, which the alerts report. */
async function outcomeOf(
  host: Host,
  failure: ObservedChange,
  state: UnitState | null,
  now: number,
): Promise<string | null> {
  if (state?.activeState === "active") {
    const isLooping = (failure.count ?? 1) > MOST_RESTARTS && Math.abs(now - failure.time) < LOOP_WINDOW_MS;
    const instances = await withManager(host, "system", (bus) => instanceStates(host, bus, state));
    return isLooping || instances.some(({ active_state }) => active_state !== "active")
      ? null
      : "and recovered";
  }
  if (state && state.activeState !== "inactive") return null;
  const down = state && (await withManager(host, "system", (bus) => downService(host, bus, state, true)));
  return !down && (await hasRunSince(host, failure)) ? "and recovered" : "and was stopped or reset";
}

/** Failures are held back until their unit is no longer failing. */
export async function unitChanges(
  host: Host,
  earlier: ObservedChange[],
  span: Span,
): Promise<{ held: ObservedChange[]; found: ObservedChange[]; gaps: string[] }> {
  const entries = await readEntries(host, span);
  const all = oneForEachSubject([...earlier, ...failuresIn(entries, span)]);
  const failures = all.slice(-MOST_HELD);
  const isCutShort = entries.length >= MOST_ENTRIES || all.length > MOST_HELD;
  const names = failures.map(({ subject }) => subject);
  const states = names.length === 0 ? [] : await withManager(host, "system", (bus) => unitStates(bus, names));
  const held: ObservedChange[] = [];
  const found: ObservedChange[] = [];
  for (const [index, failure] of failures.entries()) {
    const outcome = await outcomeOf(host, failure, states[index] ?? null, span.time);
    if (outcome) found.push({ ...failure, outcome });
    else held.push(failure);
  }
  return { held, found, gaps: isCutShort ? ["too many units failed to follow them all"] : [] };
}
