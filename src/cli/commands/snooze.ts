import { allInWords } from "../../checks/in-words.ts";
import { timeoutOption } from "../../config/root-option.ts";
import { parseSpan } from "../../config/times.ts";
import { describeError } from "../../host/errors.ts";
import type { Host } from "../../host/host.ts";
import { stateDirectory } from "../../host/state-directory.ts";
import { STDERR } from "../../host/terminal.ts";
import { hookEnvironment } from "../../install/hook-run.ts";
import { isBannerShared } from "../../install/paths.ts";
import { discardStoredBanner } from "../../install/stored-banner.ts";
import { matchingAlerts } from "../../model/matching.ts";
import type { Snooze } from "../../model/snooze.ts";
import { changeSnoozes, runningSnoozes } from "../../probes/snoozes.ts";
import { DIM } from "../../render/style.ts";
import { type Content, styled } from "../../render/text.ts";
import { formatDateTime } from "../../render/time.ts";
import { collectWholeReport } from "../../report/collect.ts";
import type { Report } from "../../report/report.ts";
import { markOf } from "../../sections/alerts/view.ts";
import { firstOfEach } from "../../util/lists.ts";
import { shellOperands } from "../../util/shell.ts";
import { UsageError } from "../arguments.ts";
import { withRebootFindings } from "../reboot-forecast.ts";
import type { Session } from "../session.ts";
import { configAsAtLogin, flagValue } from "../settings.ts";
import { asCallerTypes } from "../sudo.ts";

type Named = Pick<Snooze, "id" | "severity" | "message">;

const LIMIT_MS = 10_000;
const LONGEST_SECONDS = 366 * 86_400;

/** A bare number is refused, since whoever types 3 does not mean seconds. */
function durationMs(text = "7d"): number {
  const seconds = /[a-z]\s*$/i.test(text) ? (parseSpan(text) ?? 0) : 0;
  if (seconds >= 1 && seconds <= LONGEST_SECONDS) return seconds * 1000;
  throw new UsageError(`DURATION is from 1s to 1y, such as 12h, 3d or 2w, not "${text}"`);
}

/** Root sees the alerts that a login does, whatever sudo has kept of its environment. Null for a broken -c FILE. */
async function presentReport(session: Session): Promise<Report | null> {
  const { args } = session;
  const limitMs = flagValue("timeout", args.value("timeout"), timeoutOption, LIMIT_MS);
  const env = args.has("config-file-path") ? null : hookEnvironment(session.openHost(limitMs));
  const host = session.openHost(limitMs, { env: env ?? session.env });
  const config = await configAsAtLogin(session, host, "all");
  if (!config) return null;
  const report = await collectWholeReport(host, config);
  const later = session.openHost(limitMs, { env: host.env });
  const { own, roots } = runningSnoozes(later);
  const listed = [...own, ...roots].map(({ id }) => id).filter((id) => id.startsWith("at-reboot:"));
  return withRebootFindings(
    session,
    later,
    config,
    report,
    args.has("list") ? listed : args.operands.slice(0, 1),
  );
}

function described(alert: Named): Content {
  return [markOf(alert), ` ${alert.message} `, styled(`(${alert.id})`, DIM)];
}

/** The one that `typed` names. Otherwise it lists what could be meant, and gives null. */
function chosen<Item extends Named>(
  { output }: Session,
  items: Item[],
  typed: string,
  noun: string,
): Item | null {
  const matches = matchingAlerts(items, typed);
  if (matches.length === 1) return matches[0] ?? null;
  const choice = items.length > 0 ? "; there are these:" : "";
  output.complain(
    matches.length > 0
      ? `"${typed}" matches ${matches.length} ${noun}s; give the id of one:`
      : `no ${noun} matches "${typed}"${choice}`,
  );
  output.lines(
    STDERR,
    (matches.length > 0 ? matches : items).map((item) => ["  ", described(item)]),
  );
  return null;
}

async function replaceSnooze(host: Host, id: string, replacement: Snooze[]): Promise<void> {
  try {
    await changeSnoozes(host, (snoozes) => [...snoozes.filter((each) => each.id !== id), ...replacement]);
  } catch (error) {
    throw new Error(`cannot store the snoozes: ${describeError(error)}`);
  }
  if (host.uid === 0) await discardStoredBanner(host);
}

/** What a user other than root might wrongly expect. */
function limitsOf(host: Host): string[] {
  if (host.uid === 0) return [];
  const isCached = stateDirectory(host) === host.cacheDirectory;
  return [
    ...(isBannerShared(host) ? ["The login banner is root's. To snooze it there too, use sudo."] : []),
    ...(isCached ? ["Your home cannot hold the snooze, so a logout or a reboot may end it."] : []),
  ];
}

function listing(host: Host, { alerts, snoozed }: Report): Content[] {
  const { own, roots } = runningSnoozes(host);
  const lines = [...own, ...roots].flatMap((snooze) => {
    const [shown, hidden] = [alerts, snoozed].map((list) => list.find(({ id }) => id === snooze.id));
    const origin = roots.includes(snooze) ? " by root" : "";
    const state = shown
      ? ", but shown, since it has grown more severe"
      : hidden
        ? ""
        : "; it is not found now";
    const end = formatDateTime(new Date(snooze.until), host.now());
    return [described(shown ?? hidden ?? snooze), `    Snoozed${origin} until ${end}${state}.`];
  });
  return lines.length > 0 ? lines : ["Nothing is snoozed."];
}

export async function run(session: Session): Promise<number> {
  const { args, output } = session;
  const [typed, duration] = args.operands;
  const length = durationMs(duration);
  const report = await presentReport(session);
  if (!report) return 2;
  // The report may have used its time up.
  const host = session.openHost(LIMIT_MS);
  if (typed === undefined) {
    output.say(...listing(host, report));
    return 0;
  }
  const alert = chosen(session, [...report.alerts, ...report.snoozed], typed, "alert");
  if (!alert) {
    const unchecked = [...new Set([...report.gaps.map(({ section }) => section), ...report.needsRoot])];
    if (unchecked.length > 0) output.lines(STDERR, [`Could not be checked: ${allInWords(unchecked)}`]);
    return 1;
  }
  const { id, severity, message } = alert;
  const from = host.now();
  await replaceSnooze(host, id, [{ id, severity, message, from, until: from + length }]);
  const end = formatDateTime(new Date(from + length), from);
  const undoing = asCallerTypes(host, `sysstatus unsnooze ${shellOperands(id)}`);
  output.say(
    described(alert),
    `    Snoozed until ${end}${severity === "warning" ? ", unless it turns critical" : ""}.`,
    `    To undo: ${undoing}`,
    ...limitsOf(host),
  );
  return 0;
}

export async function undo(session: Session): Promise<number> {
  const [typed = ""] = session.args.operands;
  const host = session.openHost(LIMIT_MS);
  const { own, roots } = runningSnoozes(host);
  const snooze = chosen(
    session,
    firstOfEach([...own, ...roots], ({ id }) => id),
    typed,
    "snooze",
  );
  if (!snooze) return 1;
  if (own.includes(snooze)) await replaceSnooze(host, snooze.id, []);
  if (roots.some(({ id }) => id === snooze.id))
    throw new Error(`root has snoozed it; use: sudo sysstatus unsnooze ${shellOperands(snooze.id)}`);
  session.output.say(described(snooze), "    It is no longer snoozed.");
  return 0;
}
