// The lists of processes and units that the explainers of memory and load share.

import { Absent } from "../host/errors.ts";
import { type ProcessDetails, processDetails } from "../probes/process-details.ts";
import { type Consumer, unitUsage } from "../probes/processes.ts";
import { shortName } from "../probes/systemd.ts";
import { counted, formatSize } from "../render/units.ts";
import { groupBy } from "../util/lists.ts";
import type { Inquiry } from "./explainer.ts";
import type { Facts, Notes } from "./notes.ts";

export type Resource = "memoryBytes" | "swapBytes" | "cores";

export const MOST_ROWS = 5;
/** What uses less than this share of the leader is not responsible for anything. */
const SMALLEST_SHARE = 0.02;
const IDLE_CORES = 0.02;
const FACT_NAMES = { memoryBytes: "memory_bytes", swapBytes: "swap_bytes", cores: "cpu_cores" };

export function leaders<Item>(items: Item[], amountOf: (item: Item) => number, least = 0): Item[] {
  const sorted = items.toSorted((a, b) => amountOf(b) - amountOf(a)).slice(0, MOST_ROWS);
  const floor = Math.max(least, ...sorted.map((item) => amountOf(item) * SMALLEST_SHARE));
  return sorted.filter((item) => amountOf(item) > floor);
}

export function describeProcess({ name, pid, user, unit }: ProcessDetails): string {
  return `${name} (${[`pid ${pid}`, user, unit].filter(Boolean).join(", ")})`;
}

export function factsOf({ name, pid, user, unit }: ProcessDetails): Facts {
  return { process: name, pid, user, unit };
}

function figureOf(amount: number, resource: Resource, { config }: Inquiry): string {
  return resource === "cores" ? `${Math.round(amount * 100)}%` : formatSize(amount, config.display);
}

export async function visibleProcesses({ host }: Inquiry, notes: Notes): Promise<ProcessDetails[]> {
  const all = await processDetails(host);
  if (host.deadline.expired) notes.gaps.add("the time was up before all processes were read");
  // /proc may be mounted with hidepid.
  if (host.uid !== 0 && !host.files.exists("/proc/1/stat")) notes.needsRoot("the processes of other users");
  return all;
}

/** Workers of one name in one unit share a row, since a hundred small ones can outweigh any large one. */
export function noteProcesses(
  heading: string,
  processes: ProcessDetails[],
  resource: Resource,
  inquiry: Inquiry,
  notes: Notes,
): void {
  const least = resource === "cores" ? IDLE_CORES : 0;
  const users = processes.filter((each) => each[resource] > 0).sort((a, b) => b[resource] - a[resource]);
  const sumOf = (group: ProcessDetails[]) => group.reduce((sum, each) => sum + each[resource], 0);
  const groups = leaders([...groupBy(users, ({ name, unit }) => `${unit}/${name}`).values()], sumOf, least);
  if (groups.length > 0) notes.say(heading);
  for (const group of groups) {
    const [first] = group as [ProcessDetails];
    const more = group.length > 1 ? ` and ${group.length - 1} more of that name` : "";
    const facts = { ...factsOf(first), count: group.length, [FACT_NAMES[resource]]: sumOf(group) };
    notes.row(figureOf(sumOf(group), resource, inquiry), describeProcess(first) + more, facts);
  }
}

/** systemd's own figures, which count shared memory once, and processes that have come and gone too. */
export async function noteUnits(
  resource: "memoryBytes" | "cores",
  inquiry: Inquiry,
  notes: Notes,
): Promise<void> {
  const { host } = inquiry;
  const isCpu = resource === "cores";
  const units = await notes.attempt("the units' figures", () =>
    host.once(`units by ${resource}`, () =>
      unitUsage(host, isCpu).catch((error) => (error instanceof Absent ? [] : Promise.reject(error))),
    ),
  );
  const amountOf = (unit: Consumer) => (isCpu ? unit.cpu_cores : unit.memory_bytes) ?? 0;
  const top = leaders(units ?? [], amountOf, isCpu ? IDLE_CORES : 0);
  if (top.length > 0) notes.say(isCpu ? "The busiest units:" : "The largest units, with their caches:");
  for (const unit of top) {
    const facts = { unit: unit.name, [FACT_NAMES[resource]]: amountOf(unit) };
    notes.row(figureOf(amountOf(unit), resource, inquiry), shortName(unit.name), facts);
  }
}

export function noteBlocked(processes: ProcessDetails[], { host }: Inquiry, notes: Notes): void {
  const waiting = processes.filter(({ blocked }) => blocked > 0).sort((a, b) => b.blocked - a.blocked);
  notes.say(waiting.length === 0 ? "Nothing is waiting on I/O just now." : "Waiting on I/O:");
  for (const each of waiting.slice(0, MOST_ROWS)) {
    const { blocked, waitsIn } = each;
    const facts = { ...factsOf(each), blocked_threads: blocked, waits_in: waitsIn };
    notes.row(counted(blocked, "thread"), describeProcess(each) + (waitsIn ? `, in ${waitsIn}` : ""), facts);
    if (!waitsIn && host.uid !== 0) notes.needsRoot("where in the kernel they wait");
  }
  if (waiting.length > MOST_ROWS) notes.row("", `and ${waiting.length - MOST_ROWS} more`);
}
