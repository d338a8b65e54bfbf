import type { Config } from "../../config/config.ts";
import { timeoutOption } from "../../config/root-option.ts";
import type { Host } from "../../host/host.ts";
import { STDOUT, terminalAt } from "../../host/terminal.ts";
import { hookEnvironment } from "../../install/hook-run.ts";
import { matchingAlerts } from "../../model/matching.ts";
import { DIM } from "../../render/style.ts";
import { styled } from "../../render/text.ts";
import { isoTime } from "../../render/time.ts";
import { collectWholeReport } from "../../report/collect.ts";
import type { Report } from "../../report/report.ts";
import { type Investigation, investigateAll } from "../../why/investigate.ts";
import { caveats, explanationJson, explanationText } from "../../why/view.ts";
import { withProgress } from "../progress.ts";
import { withRebootFindings } from "../reboot-forecast.ts";
import { type Session, timeLeft } from "../session.ts";
import { configAsAtLogin, flagValue } from "../settings.ts";
import { asCallerTypes } from "../sudo.ts";

const DEFAULT_LIMIT_MS = 10_000;
/** A dead mount or a slow check takes all the time that it is given, and the evidence needs the rest. */
const VERDICT_SHARE = 1 / 3;
const INTERRUPTED = 130;

/** The first Ctrl-C brings the deadline forward, and a second ends the program as usual. */
function stopOnInterrupt(host: Host): () => boolean {
  const usual = process.listeners("SIGINT");
  let isInterrupted = false;
  process.removeAllListeners("SIGINT").on("SIGINT", (signal) => {
    if (isInterrupted) for (const listener of usual) listener(signal);
    isInterrupted = true;
    host.deadline.expire();
  });
  return () => isInterrupted;
}

function ended(session: Session, host: Host, { alert, notes, ended }: Investigation): Promise<void> {
  const secondsLeft = () => Math.ceil(host.deadline.remainingMs() / 1000);
  return withProgress(
    session,
    () => `Looking into ${notes.progress ?? alert.id} (${secondsLeft()} s left)`,
    ended,
  );
}

function allClear({ gaps, needsRoot, snoozed }: Report): string {
  const scope = gaps.length + needsRoot.length > 0 ? " that was checked" : "";
  return `Nothing${scope} needs attention${snoozed.length > 0 ? ", but for what is snoozed" : ""}.`;
}

async function printText(session: Session, host: Host, { display }: Config, all: Investigation[]) {
  const { output } = session;
  const width = terminalAt(STDOUT) ? output.width(display) : Infinity;
  const asTyped = (command: string) => asCallerTypes({ uid: host.uid, env: session.env }, command);
  for (const each of all) {
    await ended(session, host, each);
    const lines = explanationText(each, { width, ascii: display.ascii, now: host.now(), asTyped });
    output.lines(STDOUT, each === all[0] ? lines : ["", ...lines], display);
  }
}

async function printJson(session: Session, host: Host, report: Report, all: Investigation[]) {
  for (const each of all) await ended(session, host, each);
  session.output.json({
    version: 1,
    generated_at: isoTime(report.generatedAt),
    alerts: all.map(explanationJson),
    snoozed: report.snoozed.map(({ id }) => id),
    unchecked: report.gaps.map(({ section, reason }) => ({ section, reason })),
    needs_root: report.needsRoot,
  });
}

export async function run(session: Session): Promise<number> {
  const { args, output } = session;
  const [typed] = args.operands;
  const limitMs = flagValue("timeout", args.value("timeout"), timeoutOption, DEFAULT_LIMIT_MS);
  const env =
    (args.has("config-file-path") ? null : hookEnvironment(session.openHost(limitMs))) ?? session.env;
  const first = session.openHost(limitMs * VERDICT_SHARE, { env });
  const config = await configAsAtLogin(session, first, "fresh");
  if (!config) return 2;
  const report = await withProgress(session, () => "Checking the host", collectWholeReport(first, config));
  first.close();

  const host = session.openHost(timeLeft(limitMs), { env, configSource: first.configSource });
  const wasInterrupted = stopOnInterrupt(host);
  const known = await withRebootFindings(session, host, config, report, args.operands);
  const alerts =
    typed === undefined ? report.alerts : matchingAlerts([...known.alerts, ...known.snoozed], typed);
  const all = investigateAll(alerts, host, config);
  const isJson = args.has("json");
  await (isJson ? printJson(session, host, report, all) : printText(session, host, config, all));

  const isUnmatched = typed !== undefined && alerts.length === 0;
  const remarks = typed === undefined || isUnmatched ? caveats(report) : [];
  if (isUnmatched) {
    const ids = report.alerts.map(({ id }) => id).join(", ");
    output.complain(`no alert matches "${typed}"; ${ids ? `the alerts are ${ids}` : "there are no alerts"}`);
  }
  if (host.deadline.expired && !wasInterrupted() && all.some(({ notes }) => notes.gaps.size > 0))
    remarks.push(`To look for longer, add --timeout ${Math.min(600_000, Math.max(6 * limitMs, 60_000))}.`);
  if (!isJson) {
    if (typed === undefined && alerts.length === 0) output.say(allClear(report));
    if (alerts.length > 0 && remarks.length > 0) output.say("");
    output.lines(
      STDOUT,
      remarks.map((remark) => styled(remark, DIM)),
      config.display,
    );
  }
  return wasInterrupted() ? INTERRUPTED : isUnmatched ? 1 : 0;
}
