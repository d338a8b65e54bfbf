import { lastLines } from "../../probes/upkeep/log-end.ts";
import { unfinishedPackages } from "../../probes/upkeep/packages/dpkg.ts";
import type { Explainer, Inquiry } from "../explainer.ts";
import type { Notes } from "../notes.ts";
import { LOG_LINES, look, noteMore } from "../steps.ts";
import { noteSchedule } from "./schedule.ts";

const MOST_PACKAGES = 15;
const LOGS = ["/var/log/dpkg.log", "/var/log/apt/term.log"];
const REFRESHERS =
  /apt-daily\.timer|apt\.systemd\.daily|apt(?:-get)? .*update|dnf5?-(?:makecache|automatic)|zypper.*ref|apk update/;

async function explainUnfinished({ host }: Inquiry, notes: Notes): Promise<void> {
  const packages = (await notes.attempt("dpkg's database", () => unfinishedPackages(host))) ?? [];
  for (const { name, state } of packages.slice(0, MOST_PACKAGES)) notes.row(state, name, { name, state });
  noteMore(notes, packages.length - MOST_PACKAGES);
  for (const file of LOGS) {
    const lines = (await look(notes, `the end of ${file}`, () => lastLines(host, file, LOG_LINES))) ?? [];
    if (lines.length > 0) notes.say(`From the end of ${file}:`);
    for (const line of lines) notes.log(null, line);
  }
}

async function explainOldLists(inquiry: Inquiry, notes: Notes): Promise<void> {
  const { host } = inquiry;
  const setting = "APT::Periodic::Update-Package-Lists";
  if (host.findProgram("apt-config")) {
    const answer = await notes.attempt("apt's config", () =>
      host.output("apt-config", ["shell", "DAYS", setting]),
    );
    if (answer !== null && ["", "DAYS='0'"].includes(answer.trim()))
      notes.say(`${setting} is off, so apt's daily job fetches no lists.`);
  }
  await noteSchedule(inquiry, notes, REFRESHERS, "No timer or cron job that fetches the lists was found.");
}

export const explain: Explainer = (inquiry, notes) =>
  inquiry.subject === "lists" ? explainOldLists(inquiry, notes) : explainUnfinished(inquiry, notes);
