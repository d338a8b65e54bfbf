import { groupBy } from "../../util/lists.ts";
import type { Inquiry } from "../explainer.ts";
import type { Notes } from "../notes.ts";
import { describeProcess, factsOf, leaders, visibleProcesses } from "./consumers.ts";

export async function explain(inquiry: Inquiry, notes: Notes): Promise<void> {
  const processes = await visibleProcesses(inquiry, notes);
  const zombies = processes.filter(({ state }) => state === "Z");
  const families = leaders([...groupBy(zombies, ({ parent }) => parent)], ([, children]) => children.length);
  if (!families[0]) return notes.say("No zombie can be seen now.");
  notes.say("A zombie stays until its parent collects it, or ends. The parents are:");
  for (const [pid, { length }] of families) {
    const parent = processes.find((each) => each.pid === pid);
    const state =
      parent?.state === "T" ? ", which is stopped" : parent?.blocked ? ", which waits on I/O" : "";
    const facts = { pid, ...(parent && factsOf(parent)), zombies: length };
    notes.row(String(length), parent ? describeProcess(parent) + state : `pid ${pid}`, facts);
  }
  notes.next = `ps -f -p ${families[0][0]} --ppid ${families[0][0]}`;
}
