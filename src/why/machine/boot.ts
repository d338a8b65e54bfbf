import { readBoots } from "../../probes/machine/boots.ts";
import { DAY_MS } from "../../render/time.ts";
import type { Explainer, Inquiry } from "../explainer.ts";
import type { Notes } from "../notes.ts";
import { noteJournal, when } from "../steps.ts";

const LAST_LINES = 12;
/** The name in a failed login may be a password. */
const TRIED_NAME = /invalid user|FAILED LOGIN/i;
/** Where systemd-pstore and kdump put what a dying kernel left. */
const DUMP_FOLDERS = ["/var/lib/systemd/pstore", "/var/crash"];
/** They are saved around the time that the machine comes back. */
const DUMP_SLACK_MS = 3_600_000;

function noteDumps({ host }: Inquiry, notes: Notes, cameBack: number): void {
  const { files } = host;
  const dumps = DUMP_FOLDERS.filter((folder) => !host.mayHang(folder))
    .flatMap((folder) => files.list(folder).map((name) => `${folder}/${name}`))
    // apport keeps the crashes of ordinary programs in /var/crash too.
    .filter((path) => /\/(?:\d|dmesg)[^/]*$/.test(path))
    .filter((path) => Math.abs((files.stat(path)?.mtimeMs ?? 0) - cameBack) < DUMP_SLACK_MS);
  for (const path of dumps) notes.say(`The kernel left a record of its end in ${path}.`, { path });
}

export const explain: Explainer = async (inquiry, notes) => {
  const { host, alert } = inquiry;
  const cameBack = alert.since ?? host.now();
  noteDumps(inquiry, notes, cameBack);
  if (!host.mayHang("/var/log/journal") && host.files.list("/var/log/journal").length === 0)
    return notes.say("The journal is not kept on disk, so the lines of that boot are lost.");

  const boots = (await notes.attempt("the list of boots", () => readBoots(host, cameBack - DAY_MS))) ?? [];
  const back = Math.max(1, boots.findIndex(({ followsCleanEnd }) => followsCleanEnd === false) + 1);
  const [last] = await noteJournal(inquiry, notes, "the end of the boot before", {
    matches: [],
    options: [`--boot=-${back}`],
    accepts: ({ message }) => !TRIED_NAME.test(message),
    limit: LAST_LINES,
  });
  if (last)
    notes.say(
      `The log stops on ${when(inquiry, last.time)}, and the machine was back on ${when(inquiry, cameBack)}.`,
    );
};
