// One process or unit that uses too much.

import { kindOf } from "../../model/kinds.ts";
import { shortName, unitName, withManager } from "../../probes/services/systemd.ts";
import { lastRun } from "../../probes/services/unit-run.ts";
import { formatSize } from "../../render/units.ts";
import type { Inquiry } from "../explainer.ts";
import type { Notes } from "../notes.ts";
import { noteLog } from "../services/unit.ts";
import { noteBlocked, noteProcesses, visibleProcesses } from "./consumers.ts";

async function noteLimit({ host, subject, config }: Inquiry, notes: Notes): Promise<void> {
  const run = await notes.attempt("its limit", () =>
    withManager(host, "system", (bus) => lastRun(bus, subject)),
  );
  // A unit that the system's manager does not know is the user's own.
  if (run?.loadState === "loaded") {
    const limit = run.memoryLimit === null ? "not set" : formatSize(run.memoryLimit, config.display);
    notes.say(`Its MemoryMax is ${limit}.`, { limit_bytes: run.memoryLimit });
  }
  await noteLog(host, subject, run?.loadState === "not-found", notes);
}

export async function explain(inquiry: Inquiry, notes: Notes): Promise<void> {
  const isUnit = kindOf(inquiry.alert.id) === "unit-memory";
  // A process's id ends in what it uses too much of, and then in a number if others share its name.
  const subject = inquiry.subject.replace(/\/(?:memory|cpu)(?:#\d+)?$/, "");
  // The processes section names either processes or units.
  const own = (await visibleProcesses(inquiry, notes)).filter(
    ({ name, groups }) => (!isUnit && name === subject) || groups.includes(unitName(subject)),
  );
  if (own.length === 0) notes.say(`No process of ${shortName(subject)} can be seen now.`);
  noteProcesses("Memory:", own, "memoryBytes", inquiry, notes);
  noteProcesses("Swap:", own, "swapBytes", inquiry, notes);
  noteProcesses("CPU, where 100% is one core:", own, "cores", inquiry, notes);
  if (own.some(({ blocked }) => blocked > 0)) noteBlocked(own, inquiry, notes);
  if (isUnit) await noteLimit(inquiry, notes);
  else if (own[0]) notes.next = `ps -o pid,user,etime,pcpu,rss,args -p ${own[0].pid}`;
}
