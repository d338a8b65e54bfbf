import type { OwnCheck } from "../../config/checks-option.ts";
import { commandToRetry } from "../../probes/services/monitoring-plugin.ts";
import { newestFiles } from "../../probes/services/newest-files.ts";
import { formatDateTime, formatShortDuration, isoTime } from "../../render/time.ts";
import { counted } from "../../render/units.ts";
import { entryOf } from "../../util/lists.ts";
import type { Explainer, Inquiry } from "../explainer.ts";
import type { Notes } from "../notes.ts";

const MOST_FILES = 5;

/** The command has just been run for the alert. It is not run again, since it may do more than read. */
function explainCommand({ alert }: Inquiry, run: string, notes: Notes): void {
  notes.say(`This command ended with ${alert.detail}:`, { run });
  for (const line of run.trim().split("\n")) notes.row("", line);
  if (alert.output?.length) notes.say("It also printed:");
  for (const line of alert.output ?? []) notes.row("", line);
}

async function explainFile({ host }: Inquiry, { file, max_age }: OwnCheck, notes: Notes): Promise<void> {
  const demand = max_age === null ? "exist" : `be at most ${formatShortDuration(max_age)} old`;
  notes.say(`${file} must ${demand}.`, { file, max_age });
  const files = await newestFiles(host, file ?? "");
  if (files.length === 0)
    return notes.say(
      "There is no such file. If it belongs on a disk or a share, see whether that is mounted.",
    );
  notes.say(files.length === 1 ? "It was last written:" : `The newest of ${counted(files.length, "file")}:`);
  for (const { path, modifiedAt } of files.slice(0, MOST_FILES))
    notes.row(formatDateTime(new Date(modifiedAt), host.now()), path, {
      path,
      modified_at: isoTime(modifiedAt),
    });
}

export const explain: Explainer = async (inquiry, notes) => {
  const check = entryOf(inquiry.config.checks, inquiry.subject);
  if (!check) return notes.say("The config has no such check any more.");
  if (check.run === null) await explainFile(inquiry, check, notes);
  else {
    explainCommand(inquiry, check.run, notes);
    notes.next = commandToRetry(inquiry.host, check.run);
  }
  if (check.cache_seconds > 0)
    notes.say(`The check's result is kept for ${formatShortDuration(check.cache_seconds)}.`);
};
