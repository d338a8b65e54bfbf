import { lastTimesyncdAnswer, timeDaemons } from "../../probes/machine/time-sync.ts";
import type { Explainer } from "../explainer.ts";
import { noteLog } from "../services/unit.ts";
import { when } from "../steps.ts";

const MOST_LINES = 12;

/** How each daemon is asked about its servers. None of them looks a name up. */
const QUESTIONS: [daemon: RegExp, program: string, args: string[]][] = [
  [/^chrony/, "chronyc", ["-n", "sources"]],
  [/^systemd-timesyncd/, "timedatectl", ["timesync-status"]],
  [/^ntpd-rs/, "ntp-ctl", ["status"]],
  [/^ntp/, "ntpq", ["-pn"]],
];

export const explain: Explainer = async (inquiry, notes) => {
  const { host } = inquiry;
  const [running] = timeDaemons(host);
  if (!running)
    return notes.say("No time daemon is running: neither systemd-timesyncd, nor chrony, nor ntpd.");
  const [daemon, start] = running;
  notes.say(`${daemon} has been running since ${when(inquiry, start)}.`, { unit: daemon });
  const answered = lastTimesyncdAnswer(host);
  if (answered) notes.say(`A server last answered timesyncd on ${when(inquiry, answered)}.`);
  await noteLog(host, daemon, false, notes);

  const [, program, args = []] = QUESTIONS.find(([pattern]) => pattern.test(daemon)) ?? [];
  const answer = program && (await notes.attempt("its servers", () => host.output(program, args)));
  if (answer) notes.say(`From ${program} ${args.join(" ")}:`);
  const lines = answer?.split("\n").filter((line) => /\w/.test(line)) ?? [];
  for (const line of lines.slice(0, MOST_LINES)) notes.log(null, line);
};
