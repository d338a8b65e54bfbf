// Steps that the explainers of many kinds take.

import { NeedsRoot } from "../host/errors.ts";
import { type JournalEntry, type JournalQuery, readJournal } from "../probes/journal.ts";
import { isContainer } from "../probes/machine/guest.ts";
import type { SpaceUsage } from "../probes/machine/table-users.ts";
import { formatDateTime } from "../render/time.ts";
import type { Inquiry } from "./explainer.ts";
import type { Notes } from "./notes.ts";

export const LOG_LINES = 8;
const MOST_RANKED = 5;

/** Like `notes.attempt`, but a refusal becomes what sudo would add. */
export function look<Result>(
  notes: Notes,
  what: string,
  step: () => Promise<Result> | Result,
): Promise<Result | null> {
  return notes.attempt(what, async () => {
    try {
      return await step();
    } catch (error) {
      if (!(error instanceof NeedsRoot)) throw error;
      notes.needsRoot(what);
      return null;
    }
  });
}

/** `Thu 15 Jul 17:21`. */
export function when({ host }: Inquiry, time: number): string {
  return formatDateTime(new Date(time), host.now()).replace("  ", " ");
}

/** The options of each use of a section. */
export function optionsOf<Options>({ config }: Inquiry, section: string): Options[] {
  const uses = [...config.layout, ...config.unshown].filter((entry) => entry.section === section);
  return (uses.length > 0 ? uses.map(({ options }) => options) : [config.sections[section]]) as Options[];
}

export function noteMore(notes: Notes, hidden: number): void {
  if (hidden > 0) notes.row("", `and ${hidden} more`);
}

export function noteLargest(
  notes: Notes,
  heading: string,
  tally: SpaceUsage,
  figure: (count: number) => string = String,
): void {
  const largest = [...tally].sort(([, a], [, b]) => b - a).slice(0, MOST_RANKED);
  if (largest.length > 0) notes.say(heading);
  for (const [name, count] of largest) notes.row(figure(count), name, { name, count });
}

/** Notes the newest entries that match, in the order in which they were logged, and returns them newest first. */
export async function noteJournal(
  { host }: Inquiry,
  notes: Notes,
  what: string,
  query: Omit<JournalQuery, "limit"> & { limit?: number },
): Promise<JournalEntry[]> {
  const entries = (await look(notes, what, () => readJournal(host, { limit: LOG_LINES, ...query }))) ?? [];
  if (entries.length > 0) notes.say(`From ${what}:`);
  for (const { time, message } of entries.toReversed()) notes.log(time, message);
  return entries;
}

/** Only this boot's lines count, since a device's name may have been another's in the last. */
export async function noteKernelLog(
  inquiry: Inquiry,
  notes: Notes,
  isTelling: (message: string) => boolean,
  priority: "warning" | "info" = "warning",
): Promise<JournalEntry[]> {
  if (isContainer(inquiry.host.files)) return [];
  return noteJournal(inquiry, notes, "the kernel's log", {
    matches: ["_TRANSPORT=kernel"],
    options: ["--boot", `--priority=${priority}`],
    // A firewall's lines name interfaces and addresses, but tell of no fault.
    accepts: ({ message }) => !/\bIN=\S* OUT=/.test(message) && isTelling(message),
  });
}

/** A dump such as `48 89 <e1> 5d`, or a hardware or bus address such as `0000:e1:00.0`. */
const HEX_RUN = /\b[\da-f]{2,}(?:>? <?[\da-f]{2,}\b(?!:)){3,}|\b[\da-f]+(?::[\da-f]+\b)+/gi;

/** Whether a line has one of the names as a whole word: `sda` is not in `sda1`, nor `e1` in a run of hex. */
export function mentions(names: string[]): (line: string) => boolean {
  const tests = names.filter(Boolean).map((name) => {
    const pattern = new RegExp(`(?<![\\w-])${name.replace(/\W/g, "\\$&")}(?![\\w-])`);
    const looksLikeHex = /^[\da-f]+$/i.test(name);
    return (line: string) => pattern.test(line) && (!looksLikeHex || pattern.test(line.replace(HEX_RUN, "")));
  });
  return (line) => tests.some((test) => test(line));
}
