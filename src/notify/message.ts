import { worstFirst } from "../model/finding.ts";
import type { AlertChange, NotifiedAlert } from "../probes/services/notify-record.ts";
import { clean } from "../render/clean.ts";
import type { Severity } from "../render/levels.ts";
import { isoTime } from "../render/time.ts";
import { counted } from "../render/units.ts";

const MOST_LISTED = 50;
const LONGEST_SUBJECT = 200;
const HEADINGS = { new: "New", back: "Back again", worse: "Worse", cleared: "Cleared" };

export interface Message {
  severity: Severity;
  subject: string;
  lines: string[];
}

function paragraph(
  { id, change, severity, message, detail, next, time }: AlertChange,
  now: number,
): string[] {
  const lines = [
    change === "cleared" ? `Cleared: ${message}` : `${HEADINGS[change]}, ${severity}: ${message}`,
    detail && `  ${detail}`,
    next && `  Next: ${next}`,
    `  Id: ${id}`,
    time !== now && `  Found at ${isoTime(time)}, and not delivered then.`,
  ];
  return [...lines.flatMap((line) => line || []), ""];
}

export function messageOf(
  hostname: string,
  news: AlertChange[],
  tracked: NotifiedAlert[],
  now: number,
): Message {
  const byUrgency = news.toSorted(worstFirst);
  const [{ severity, message } = { severity: "ok" as const, message: "" }] = byUrgency;
  const more = news.length > 1 ? `, and ${counted(news.length - 1, "more change")}` : "";
  // In the order found, since a late message may tell both of an alert and of its end.
  const listed = news.filter((each) => byUrgency.indexOf(each) < MOST_LISTED);
  const open = tracked.filter(({ told }) => told !== "ok").length;
  return {
    severity,
    subject: `${hostname}: ${severity === "ok" ? "cleared" : severity}: ${message}${more}`,
    lines: [
      ...listed.flatMap((each) => paragraph(each, now)),
      ...(news.length > listed.length ? [`And ${counted(news.length - listed.length, "more change")}.`] : []),
      open === 0
        ? `No reported alert is still open on ${hostname}.`
        : `Open on ${hostname}: ${counted(open, "alert")}. See: sysstatus why`,
    ],
  };
}

export function trialMessage(hostname: string): Message {
  return {
    severity: "ok",
    subject: `${hostname}: a test of sysstatus`,
    lines: [`This is a test. Changes to the alerts of ${hostname} will arrive this way.`],
  };
}

/** No outside text can start a line, where a mailer might take it for a header or a command. */
export function commandInput(hostname: string, { severity, subject, lines }: Message) {
  return {
    input: `${lines.map(clean).join("\n")}\n`,
    variables: {
      SYSSTATUS_HOST: clean(hostname),
      SYSSTATUS_SEVERITY: severity,
      SYSSTATUS_SUBJECT: [...clean(subject)].slice(0, LONGEST_SUBJECT).join(""),
    },
  };
}
