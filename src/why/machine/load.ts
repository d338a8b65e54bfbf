import { counted } from "../../render/units.ts";
import type { Inquiry } from "../explainer.ts";
import type { Notes } from "../notes.ts";
import { noteBlocked, noteProcesses, noteUnits, visibleProcesses } from "./consumers.ts";
import { noteSteal } from "./steal.ts";

export async function explain(inquiry: Inquiry, notes: Notes): Promise<void> {
  const processes = await visibleProcesses(inquiry, notes);
  const running = processes.reduce((sum, each) => sum + each.running, 0);
  const blocked = processes.reduce((sum, each) => sum + each.blocked, 0);
  notes.say(
    `Just now the load is made of ${counted(running, "thread")} that can run, and ${blocked} waiting on I/O.`,
    {
      running_threads: running,
      blocked_threads: blocked,
    },
  );
  noteProcesses("The busiest processes, where 100% is one core:", processes, "cores", inquiry, notes);
  await noteUnits(processes, "cores", inquiry, notes);
  if (blocked > 0) noteBlocked(processes, inquiry, notes);
  await notes.attempt("the steal", () => noteSteal(inquiry, notes));
  if (blocked > running) notes.next = "ps -eLo state,pid,user,wchan:32,comm | grep '^D'";
}
