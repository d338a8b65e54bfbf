// A unit that has failed, has stopped or keeps crashing.

import type { Host } from "../../host/host.ts";
import { kindOf } from "../../model/kinds.ts";
import { readJournal } from "../../probes/journal.ts";
import { downService } from "../../probes/services/down-service.ts";
import { withManager } from "../../probes/services/systemd.ts";
import { type Ending, lastRun, type UnitRun } from "../../probes/services/unit-run.ts";
import { formatAge, formatDateTime, formatShortDuration, isoTime } from "../../render/time.ts";
import { counted, formatSize } from "../../render/units.ts";
import type { Inquiry } from "../explainer.ts";
import type { Notes } from "../notes.ts";
import { look } from "../steps.ts";

const LOG_LINES = 10;
const LONGEST_LOG_LINE = 1000;

/** The results that an exit code or a signal does not tell. */
const RESULTS: Record<string, string> = {
  timeout: "It took too long to start, run or stop, so systemd gave up on it.",
  watchdog: "It stopped answering its watchdog.",
  "oom-kill": "The kernel killed it for lack of memory.",
  "start-limit-hit": "It was started too often, so systemd has stopped trying.",
  "service-start-limit-hit": "Its service was started too often, so systemd has stopped trying.",
  "trigger-limit-hit": "It was triggered too often, so systemd has stopped it.",
  resources: "systemd could not set up what it needs, such as a file or a port.",
  protocol: "It did not report its start in the way that its Type= promises.",
  "exec-condition": "Its ExecCondition= kept it from starting.",
};

/** The codes with which systemd itself most often gives up, before the program runs. */
const SETUP_CODES: Record<number, string> = {
  200: "its working directory cannot be entered",
  203: "the program is missing or cannot be run",
  216: "its group does not exist",
  217: "its user does not exist",
  226: "its sandbox could not be set up",
};

/** Those that have one number on all common architectures. */
const SIGNALS: Record<number, string> = {
  1: "SIGHUP",
  2: "SIGINT",
  3: "SIGQUIT",
  4: "SIGILL",
  6: "SIGABRT",
  8: "SIGFPE",
  9: "SIGKILL",
  11: "SIGSEGV",
  13: "SIGPIPE",
  15: "SIGTERM",
};

function moment(time: number | null, now: number): string {
  if (time === null) return "";
  return ` on ${formatDateTime(new Date(time), now).replace(/ +/g, " ")} (${formatAge(time, now)})`;
}

export function noteEnding(
  { step, how, status, startedAt, endedAt }: Ending,
  now: number,
  notes: Notes,
): void {
  const who = step ? `${step.program} (${step.setting})` : "It";
  const signal = `${SIGNALS[status] ?? `signal ${status}`}${how === "dumped" ? " and dumped core" : ""}`;
  const what = how === "exited" ? `exited with code ${status}` : `was killed by ${signal}`;
  const seconds = startedAt && endedAt && endedAt >= startedAt ? (endedAt - startedAt) / 1000 : null;
  const span =
    seconds === null ? "" : `, after ${seconds < 1 ? "less than 1s" : formatShortDuration(seconds)}`;
  notes.say(`${who} ${what}${moment(endedAt, now)}${span}.`, {
    exit_code: how === "exited" ? status : null,
    signal: how === "exited" ? null : status,
    ended_at: endedAt === null ? null : isoTime(endedAt),
    ran_seconds: seconds,
  });
  const meaning = how === "exited" && SETUP_CODES[status];
  if (meaning) notes.say(`From systemd, that code means that ${meaning}.`);
}

function noteRun(run: UnitRun, { host, config }: Inquiry, notes: Notes): void {
  const { loadState, activeState, subState, result, changedAt, ending, restarts, memoryLimit } = run;
  const now = host.now();
  if (loadState === "not-found") notes.say("systemd has no unit file of that name.");
  else if (loadState === "masked") notes.say("It is masked, so nothing can start it.");
  else if (loadState !== "loaded") notes.say(`Its unit file could not be loaded (${loadState}).`);

  // A wrapper's own command ends as it starts, long before the unit is stopped.
  const hasOutlivedCommand = ending?.status === 0 && (changedAt ?? 0) - (ending.endedAt ?? Infinity) > 1000;
  if (ending && !(hasOutlivedCommand && activeState === "inactive")) noteEnding(ending, now, notes);
  else if (activeState === "failed") notes.say(`It failed${moment(changedAt, now)}.`, { result });
  else if (activeState !== "inactive")
    notes.say(`It became ${activeState} (${subState})${moment(changedAt, now)}.`);
  else if (changedAt !== null) notes.say(`It stopped${moment(changedAt, now)}.`);
  else if (loadState === "loaded")
    notes.say("It is not running, and systemd has kept no record of its last run.");

  if (result && RESULTS[result]) notes.say(RESULTS[result], { result });
  if (result === "oom-kill" && memoryLimit !== null)
    notes.say(`Its limit is ${formatSize(memoryLimit, config.display)}.`, { limit_bytes: memoryLimit });
  if (restarts > 0) {
    const again = subState.startsWith("auto-restart") ? ", and is about to again" : "";
    notes.say(`systemd has restarted it ${counted(restarts, "time")}${again}.`, { restarts });
  }
}

export async function noteLog(host: Host, unit: string, isUsers: boolean, notes: Notes): Promise<void> {
  const options = ["--all", `--${isUsers ? "user-unit" : "unit"}=${unit}`];
  const query = { matches: [], limit: LOG_LINES, options, isOwn: isUsers };
  const entries = await look(notes, "its last log lines", () => readJournal(host, query));
  if (entries?.length === 0) notes.say("The journal has no lines of it.");
  for (const { time, message } of entries?.reverse() ?? [])
    notes.log(time, message.length > LONGEST_LOG_LINE ? `${message.slice(0, LONGEST_LOG_LINE)}…` : message);
}

/** systemd breaks an ordering cycle before the journal runs, so the log may not tell of it. */
async function noteSkippedStart(host: Host, run: UnitRun, notes: Notes): Promise<void> {
  const down = await notes.attempt("what starts it", () =>
    withManager(host, "system", (bus) => downService(host, bus, run, false)),
  );
  if (down?.cause !== "skipped") return;
  notes.say(
    "It was due at boot. systemd drops a start if a unit that it needs fails, or to break an ordering cycle.",
  );
  notes.say('"systemd-analyze verify default.target" shows any such cycle.');
}

export async function explain(inquiry: Inquiry, notes: Notes): Promise<void> {
  const { alert, subject, host } = inquiry;
  const isUsers = kindOf(alert.id) === "user-unit";
  const run = await notes.attempt("its state", () =>
    withManager(host, isUsers ? "user" : "system", (bus) => lastRun(bus, subject)),
  );
  if (run) noteRun(run, inquiry, notes);
  if (run && !isUsers && run.activeState === "inactive") await noteSkippedStart(host, run, notes);
  await noteLog(host, subject, isUsers, notes);
}
