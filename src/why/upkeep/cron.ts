import { troubledCrontabs } from "../../probes/upkeep/cron/troubles.ts";
import { shellWord } from "../../util/shell.ts";
import type { Explainer } from "../explainer.ts";
import { look, noteMore, when } from "../steps.ts";

const MOST_JOBS = 10;

export const explain: Explainer = async (inquiry, notes) => {
  const { host, subject } = inquiry;
  const tables = await look(notes, "the crontab's jobs", () => troubledCrontabs(host));
  const table = tables?.find(({ path }) => path === subject);
  if (!table) return;
  const { path, whyIgnored, entries, broken } = table;
  const stats = host.files.stat(path);
  if (stats) {
    const [uid, mode] = [stats.uid, (stats.mode & 0o7777).toString(8)];
    const text = `${path} belongs to uid ${uid}, has mode ${mode}, and was changed on ${when(inquiry, stats.mtimeMs)}.`;
    notes.say(text, { path, uid, mode });
  }
  if (whyIgnored) {
    notes.say(`cron runs nothing in it, since ${whyIgnored}.`);
    // Arguments can hold passwords.
    for (const { line, schedule, command } of entries.slice(0, MOST_JOBS))
      notes.row(`line ${line}`, `${schedule} ${command.split(/[\s=]/, 1)[0]}`, { line, schedule });
    noteMore(notes, entries.length - MOST_JOBS);
  }
  for (const each of broken.slice(0, MOST_JOBS))
    notes.row(`line ${each.line}`, `${each.program} ${each.fault}`, { ...each });
  noteMore(notes, broken.length - MOST_JOBS);
  if (broken[0]) notes.next = `namei -l ${shellWord(broken[0].program)}`;
};
