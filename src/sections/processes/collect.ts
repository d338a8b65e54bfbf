import { type Host, requireLinux } from "../../host/host.ts";
import type { ProcessStatus } from "../../host/process-table.ts";
import { type Change, sampleTwice } from "../../host/rates.ts";
import { meminfoBytes } from "../../probes/machine/memory.ts";
import {
  type Consumer,
  coresUsed,
  isOurs,
  type ProcessTable,
  readProcessTable,
  unitUsage,
} from "../../probes/machine/processes.ts";
import { groupBy } from "../../util/lists.ts";
import { numberAfter, ratioOf } from "../../util/numbers.ts";
import type { ProcessesOptions } from "./options.ts";

export type TopConsumer = Consumer & { memory_ratio: number | null };

export interface Processes {
  count: number;
  /** The largest, then the busiest of the others. */
  top: TopConsumer[];
  zombies: number;
  /** The process that has left the most zombies. */
  zombie_parent: { pid: number; name: string } | null;
}

async function samples(host: Host, { top_cpu }: ProcessesOptions): Promise<Change<ProcessTable>> {
  if (top_cpu > 0) return sampleTwice(host, "cpu", "process table", () => readProcessTable(host));
  const table = await readProcessTable(host);
  return { before: table, after: table, seconds: 0 };
}

type Measure<Item> = (item: Item) => number | null;

/** The largest items, then those of the busiest that are not among them. What uses nothing never leads. */
function leaders<Item>(
  items: Item[],
  { top_memory, top_cpu }: ProcessesOptions,
  memoryOf: Measure<Item>,
  cpuOf: Measure<Item>,
): Item[] {
  const first = (count: number, measure: Measure<Item>) =>
    items
      .map((item) => ({ item, amount: measure(item) ?? 0 }))
      .filter(({ amount }) => amount > 0)
      .sort((a, b) => b.amount - a.amount)
      .slice(0, count)
      .map(({ item }) => item);
  return [...new Set([...first(top_memory, memoryOf), ...first(top_cpu, cpuOf)])];
}

function topProcesses(host: Host, change: Change<ProcessTable>, options: ProcessesOptions) {
  const coresOf = (status: ProcessStatus) => coresUsed(change, status);
  const living = [...change.after.values()].filter((status) => status.state !== "Z" && !isOurs(status));
  return leaders(living, options, ({ residentPages }) => residentPages, coresOf).map((status) => {
    const details = host.files.read(`/proc/${status.pid}/status`) ?? "";
    const [kibibytes, uid] = [numberAfter(details, "VmRSS"), numberAfter(details, "Uid")];
    const user = host.accounts.find((account) => account.uid === uid)?.name ?? uid?.toString() ?? null;
    return {
      name: status.name,
      pid: status.pid,
      user,
      memory_bytes: kibibytes && kibibytes * 1024,
      cpu_cores: coresOf(status),
    };
  });
}

/** A process that has only just ended is about to be reaped, so it must be a zombie in both samples. */
function zombiesIn({ before, after }: Change<ProcessTable>): Pick<Processes, "zombies" | "zombie_parent"> {
  const zombies = [...after.values()].filter(
    (status) => status.state === "Z" && before.get(status.pid)?.state === "Z" && !isOurs(status),
  );
  const [worst] = [...groupBy(zombies, ({ parent }) => parent)].sort(([, a], [, b]) => b.length - a.length);
  const parent = worst && after.get(worst[0]);
  return { zombies: zombies.length, zombie_parent: parent ? { pid: parent.pid, name: parent.name } : null };
}

export const refresh = "cpu";

export async function collect(host: Host, options: ProcessesOptions): Promise<Processes> {
  requireLinux(host);
  const [change, units] = await Promise.all([
    samples(host, options),
    options.by === "unit" ? unitUsage(host, options.top_cpu > 0) : null,
  ]);
  const [memoryOf, cpuOf] = [(unit: Consumer) => unit.memory_bytes, (unit: Consumer) => unit.cpu_cores];
  const leading = units ? leaders(units, options, memoryOf, cpuOf) : topProcesses(host, change, options);
  const top = leading.map((each) => ({
    ...each,
    memory_ratio: ratioOf(each.memory_bytes, meminfoBytes(host, "MemTotal")),
  }));
  return { count: change.after.size, top, ...zombiesIn(change) };
}
