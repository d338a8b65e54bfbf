// The lists of processes and units that the explainers of memory and load share.

import { type ProcessDetails, processDetails } from "../../probes/machine/process-details.ts";
import { unitUsage } from "../../probes/machine/processes.ts";
import { unitName } from "../../probes/services/systemd.ts";
import { counted, formatSize } from "../../render/units.ts";
import { groupBy } from "../../util/lists.ts";
import type { Inquiry } from "../explainer.ts";
import type { Facts, Notes } from "../notes.ts";
import { noteMore } from "../steps.ts";

export type Resource = "memoryBytes" | "swapBytes" | "cores";

const MOST_ROWS = 5;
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

function sumOf(processes: ProcessDetails[], resource: Resource): number {
  return processes.reduce((sum, each) => sum + each[resource], 0);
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
  const total = (group: ProcessDetails[]) => sumOf(group, resource);
  const groups = leaders([...groupBy(users, ({ name, unit }) => `${unit}/${name}`).values()], total, least);
  if (groups.length > 0) notes.say(heading);
  for (const group of groups) {
    const [first] = group as [ProcessDetails];
    const more = group.length > 1 ? ` and ${group.length - 1} more of that name` : "";
    const facts = { ...factsOf(first), count: group.length, [FACT_NAMES[resource]]: total(group) };
    notes.row(figureOf(total(group), resource, inquiry), describeProcess(first) + more, facts);
  }
}

/** systemd's own figures, which count shared memory once, and processes that have come and gone too. */
async function accountedUnits({ host }: Inquiry, isCpu: boolean): Promise<[string, number][]> {
  const units = await host.once(`units ${isCpu}`, () => unitUsage(host, isCpu).catch(() => []));
  return units.flatMap(({ name, cpu_cores, memory_bytes }) => {
    const amount = isCpu ? cpu_cores : memory_bytes;
    return amount === null ? [] : [[unitName(name), amount]];
  });
}

export async function noteUnits(
  processes: ProcessDetails[],
  resource: "memoryBytes" | "cores",
  inquiry: Inquiry,
  notes: Notes,
): Promise<void> {
  const isCpu = resource === "cores";
  const accounted = await accountedUnits(inquiry, isCpu);
  const summed = [...groupBy(processes, ({ unit }) => unit)].flatMap(([unit, own]): [string, number][] =>
    unit === null ? [] : [[unit, sumOf(own, resource)]],
  );
  const isAccounted = accounted.length > 0;
  const top = leaders(isAccounted ? accounted : summed, ([, amount]) => amount, isCpu ? IDLE_CORES : 0);
  const method = !isAccounted ? ", as the sum of their processes" : isCpu ? "" : ", with their caches";
  if (top.length > 0) notes.say(`The ${isCpu ? "busiest" : "largest"} units${method}:`);
  for (const [unit, amount] of top)
    notes.row(figureOf(amount, resource, inquiry), unit, { unit, [FACT_NAMES[resource]]: amount });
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
  noteMore(notes, waiting.length - MOST_ROWS);
}
