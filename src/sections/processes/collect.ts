import { nextTurn } from "../../host/deadline.ts";
import { TimedOut } from "../../host/errors.ts";
import { type Host, requireLinux } from "../../host/host.ts";
import { type ProcessStatus, processIds, readProcess } from "../../host/process-table.ts";
import { type Change, sampleTwice } from "../../host/rates.ts";
import { groupBy } from "../../util/lists.ts";
import { numberAfter, ratioOf } from "../../util/numbers.ts";
import type { Consumer, Processes } from "./data.ts";
import type { ProcessesOptions } from "./index.ts";
import { leaders } from "./ranking.ts";

type Table = Map<number, ProcessStatus>;

const TICKS_PER_SECOND = 100;
const READS_PER_TURN = 250;

async function readTable(host: Host): Promise<Table> {
  const table: Table = new Map();
  for (const [index, pid] of processIds(host.files).entries()) {
    // Tens of thousands of processes must not keep the deadline from its turn.
    if (index % READS_PER_TURN === READS_PER_TURN - 1) await nextTurn();
    if (host.deadline.expired) throw new TimedOut("there are too many processes to read in time");
    const status = readProcess(host.files, pid);
    if (status) table.set(pid, status);
  }
  if (table.size === 0) throw new Error("cannot read /proc");
  return table;
}

async function samples(host: Host, { top_cpu }: ProcessesOptions): Promise<Change<Table>> {
  if (top_cpu > 0) return sampleTwice(host, "cpu", "process table", () => readTable(host));
  const table = await readTable(host);
  return { before: table, after: table, seconds: 0 };
}

/** We are busy just now, and gone in a moment. */
function isOurs({ pid, parent }: ProcessStatus): boolean {
  return pid === process.pid || parent === process.pid;
}

function topProcesses(host: Host, { before, after, seconds }: Change<Table>, options: ProcessesOptions) {
  const coresOf = ({ pid, startTicks, cpuTicks }: ProcessStatus) => {
    const earlier = before.get(pid);
    return ratioOf(
      (cpuTicks - (earlier?.startTicks === startTicks ? earlier.cpuTicks : 0)) / TICKS_PER_SECOND,
      seconds,
    );
  };
  const living = [...after.values()].filter((status) => status.state !== "Z" && !isOurs(status));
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
function zombiesIn({ before, after }: Change<Table>): Pick<Processes, "zombies" | "zombie_parent"> {
  const zombies = [...after.values()].filter(
    (status) => status.state === "Z" && before.get(status.pid)?.state === "Z" && !isOurs(status),
  );
  const [worst] = [...groupBy(zombies, ({ parent }) => parent)].sort(([, a], [, b]) => b.length - a.length);
  const parent = worst && after.get(worst[0]);
  return { zombies: zombies.length, zombie_parent: parent ? { pid: parent.pid, name: parent.name } : null };
}

export async function collect(host: Host, options: ProcessesOptions): Promise<Processes> {
  requireLinux(host);
  const [change, units] = await Promise.all([
    samples(host, options),
    options.by === "unit" ? import("./units.ts").then(({ topUnits }) => topUnits(host, options)) : null,
  ]);
  const totalKibibytes = numberAfter(host.files.read("/proc/meminfo") ?? "", "MemTotal");
  const top = (units ?? topProcesses(host, change, options)).map(
    (each): Consumer => ({
      ...each,
      memory_ratio: ratioOf(each.memory_bytes, totalKibibytes && totalKibibytes * 1024),
    }),
  );
  return { count: change.after.size, top, ...zombiesIn(change) };
}
