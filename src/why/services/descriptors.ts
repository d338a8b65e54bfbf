import { readProcess } from "../../host/process-table.ts";
import { descriptorTargets, descriptorUses } from "../../probes/services/descriptors.ts";
import { groupBy } from "../../util/lists.ts";
import type { Inquiry } from "../explainer.ts";
import type { Notes } from "../notes.ts";
import { noteLargest } from "../steps.ts";
import { noteLog } from "./unit.ts";

export async function explain({ host, subject }: Inquiry, notes: Notes): Promise<void> {
  const [use] = descriptorUses(host, subject);
  if (use) {
    const { pid, open, limit } = use;
    const name = readProcess(host.files, pid)?.name ?? "A process";
    notes.say(
      `${name} (pid ${pid}) has ${open} open, and may have ${limit}. LimitNOFILE= in the unit sets that.`,
      { pid, open, limit },
    );
    const targets = descriptorTargets(host, pid);
    const kinds = groupBy(targets, (target) => target.replace(/^(socket|pipe):.*/, "$1s"));
    const tally = new Map([...kinds].map(([kind, { length }]) => [kind, length]));
    noteLargest(notes, `Most often, among ${targets.length} of them:`, tally);
  } else if (host.uid !== 0) notes.needsRoot("what it has open");
  await noteLog(host, subject, false, notes);
}
