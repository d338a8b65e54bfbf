import { yieldToEventLoop } from "../../host/deadline.ts";
import { TimedOut } from "../../host/errors.ts";
import type { Host } from "../../host/host.ts";
import { type ProcessStatus, processIds, readProcess } from "../../host/process-table.ts";
import { type Change, sampleTwice } from "../../host/rates.ts";
import { ratioOf } from "../../util/numbers.ts";
import { unitCounter, unitMemory, unitsInState, withManager } from "../services/systemd.ts";

/** A process, or a unit. */
export interface Consumer {
  name: string;
  pid: number | null;
  user: string | null;
  /** Resident memory. */
  memory_bytes: number | null;
  /** 1 is one core, kept busy. */
  cpu_cores: number | null;
}
export type ProcessTable = Map<number, ProcessStatus>;

const READS_BEFORE_YIELD = 250;
const TICKS_PER_SECOND = 100;

/** Our own processes are left out: they are busy only for this run. */
export function isOurs({ pid, parent }: ProcessStatus): boolean {
  return pid === process.pid || parent === process.pid;
}

export function coresUsed({ before, seconds }: Change<ProcessTable>, status: ProcessStatus): number | null {
  const earlier = before.get(status.pid);
  const ticks = status.cpuTicks - (earlier?.startTicks === status.startTicks ? earlier.cpuTicks : 0);
  return ratioOf(ticks / TICKS_PER_SECOND, seconds);
}

export async function readProcessTable(host: Host): Promise<ProcessTable> {
  const table: ProcessTable = new Map();
  for (const [index, pid] of processIds(host.files).entries()) {
    // Tens of thousands of processes must not keep the deadline's timer from firing.
    if (index % READS_BEFORE_YIELD === READS_BEFORE_YIELD - 1) await yieldToEventLoop();
    if (host.deadline.expired) throw new TimedOut("there are too many processes to read in time");
    const status = readProcess(host.files, pid);
    if (status) table.set(pid, status);
  }
  if (table.size === 0) throw new Error("cannot read /proc");
  return table;
}

/** The figures are systemd's own, as in `systemctl status`. */
export function unitUsage(host: Host, withCpu: boolean): Promise<Consumer[]> {
  return withManager(host, "system", async (bus) => {
    const units = (await unitsInState(bus, "running")).filter(({ id }) => /\.(?:service|scope)$/.test(id));
    const readTimes = async () =>
      new Map(
        await Promise.all(
          units.map(async (unit) => [unit.id, await unitCounter(bus, unit, "CPUUsageNSec")] as const),
        ),
      );
    const [memory, times] = await Promise.all([
      Promise.all(units.map((unit) => unitMemory(bus, unit))),
      withCpu ? sampleTwice(host, "cpu", "unit times", readTimes) : null,
    ]);
    const coresOf = (id: string) => {
      const spent = (times?.after.get(id) ?? Number.NaN) - (times?.before.get(id) ?? Number.NaN);
      return times && spent >= 0 ? spent / 1e9 / times.seconds : null;
    };
    const consumers = units.map(({ id }, index) => ({
      name: id.replace(/\.service$/, ""),
      pid: null,
      user: null,
      memory_bytes: memory[index] ?? null,
      cpu_cores: coresOf(id),
    }));
    if (consumers.every((each) => each.memory_bytes === null && each.cpu_cores === null))
      throw new Error("systemd keeps no account of its units");
    return consumers;
  });
}
