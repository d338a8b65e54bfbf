// Memory or swap that runs short, and processes that wait for memory.

import { kindOf } from "../../model/kinds.ts";
import { meminfoBytes, readMemory } from "../../probes/machine/memory.ts";
import { formatSize } from "../../render/units.ts";
import type { Inquiry } from "../explainer.ts";
import type { Notes } from "../notes.ts";
import { noteBlocked, noteProcesses, noteUnits, visibleProcesses } from "./consumers.ts";

/** Memory that a list of processes does not account for, by its name in /proc/meminfo. */
const ELSEWHERE = {
  Shmem: "shared memory, and files in a tmpfs",
  SUnreclaim: "the kernel's own objects",
  PageTables: "page tables",
  Hugetlb: "the pool of huge pages",
};
const NOTABLE_SHARE = 0.05;

export async function explain(inquiry: Inquiry, notes: Notes): Promise<void> {
  const { alert, host, config } = inquiry;
  const size = (bytes: number) => formatSize(bytes, config.display);
  const { memory, swap } = readMemory(host);
  for (const [name, { used_bytes, total_bytes }] of Object.entries({ memory, swap })) {
    if (used_bytes === null || !total_bytes) continue;
    notes.say(`${size(used_bytes)} of ${size(total_bytes)} of ${name} is used.`, { used_bytes, total_bytes });
  }

  const processes = await visibleProcesses(inquiry, notes);
  if (kindOf(alert.id) !== "memory")
    noteProcesses("The most swapped out:", processes, "swapBytes", inquiry, notes);
  noteProcesses("The largest processes:", processes, "memoryBytes", inquiry, notes);
  await noteUnits(processes, "memoryBytes", inquiry, notes);

  // Under a container's limit, /proc/meminfo speaks of the machine around it.
  const others = Object.entries(memory.container_limit ? {} : ELSEWHERE)
    .map(([name, meaning]) => ({ name, meaning, bytes: meminfoBytes(host, name) ?? 0 }))
    .filter(({ bytes }) => bytes > (memory.total_bytes ?? Infinity) * NOTABLE_SHARE);
  if (others.length > 0) notes.say("Held outside the processes:");
  for (const { name, meaning, bytes } of others) notes.row(size(bytes), meaning, { meminfo: name, bytes });
  noteBlocked(processes, inquiry, notes);
}
