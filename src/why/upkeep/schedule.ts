import { isSystemdRunning } from "../../host/host.ts";
import { readJournal } from "../../probes/journal.ts";
import { readProcessTable } from "../../probes/machine/processes.ts";
import { readTimers, type Timer } from "../../probes/services/timers.ts";
import { type CronJob, cronJobs } from "../../probes/upkeep/cron.ts";
import type { Inquiry } from "../explainer.ts";
import type { Notes } from "../notes.ts";
import { noteLog } from "../services/unit.ts";
import { look, when } from "../steps.ts";

const CRON_DAEMONS = ["cron", "crond", "fcron"];

async function noteTimer(inquiry: Inquiry, notes: Notes, timer: Timer): Promise<void> {
  const { name, isActive, lastAt, nextAt, service, ending } = timer;
  const last = lastAt ? `last fired on ${when(inquiry, lastAt)}` : "has not fired yet";
  const next = nextAt ? `, and is next due on ${when(inquiry, nextAt)}` : "";
  notes.say(isActive ? `${name} is running. It ${last}${next}.` : `${name} is not running.`, {
    timer: name,
    active: isActive,
  });
  if (ending) {
    const { time, result, exitCode } = ending;
    const failure = result === "exit-code" ? `exited with code ${exitCode}` : `failed (${result})`;
    notes.say(`${service} last ${result === "success" ? "ended well" : failure} on ${when(inquiry, time)}.`, {
      unit: service,
      result,
    });
  }
  if (isActive || ending) await noteLog(inquiry.host, service, false, notes);
}

/** A job's command is left out, since it can hold a token. */
async function noteCron(inquiry: Inquiry, notes: Notes, jobs: CronJob[], pattern: RegExp): Promise<void> {
  const { host } = inquiry;
  for (const { file, schedule } of jobs)
    notes.say(`${file} has a cron job for it: ${schedule}.`, { file, schedule });
  const processes = await notes.attempt("the processes", () => readProcessTable(host));
  // Without PID 1 in sight, /proc hides other users' processes.
  if (processes?.has(1) && ![...processes.values()].some(({ name }) => CRON_DAEMONS.includes(name)))
    notes.say("No cron daemon is running.");
  const [start] =
    (await look(notes, "cron's log", () =>
      readJournal(host, {
        matches: CRON_DAEMONS.map((name) => `_COMM=${name}`),
        accepts: ({ message }) => message.includes(" CMD ") && pattern.test(message),
        limit: 1,
      }),
    )) ?? [];
  if (start)
    notes.say(`cron last started it on ${when(inquiry, start.time)}, and does not record how it ended.`);
}

/** Notes the timers and cron jobs whose names or commands match, or else says `none`. */
export async function noteSchedule(
  inquiry: Inquiry,
  notes: Notes,
  pattern: RegExp,
  none: string,
): Promise<void> {
  const { host } = inquiry;
  const hasSystemd = isSystemdRunning(host);
  const timers = hasSystemd ? await notes.attempt("the timers", () => readTimers(host, pattern)) : [];
  const onShare = (path: string) => notes.gaps.add(`${path} was not read: it is on a network or FUSE mount`);
  const jobs = cronJobs(host, pattern, onShare).filter(
    ({ yieldsToSystemd }) => !(yieldsToSystemd && hasSystemd),
  );
  for (const timer of timers ?? []) await noteTimer(inquiry, notes, timer);
  if (jobs.length > 0) await noteCron(inquiry, notes, jobs, pattern);
  if (host.uid !== 0) notes.needsRoot("the users' crontabs");
  if (timers?.length === 0 && jobs.length === 0) notes.say(none);
}
