// Nothing here reads `cmdline` or `maps`, which wait for a process that is stuck.

import { yieldToEventLoop } from "../../host/deadline.ts";
import type { Host } from "../../host/host.ts";
import { type ProcessStatus, readProcess } from "../../host/process-table.ts";
import { sampleTwice } from "../../host/rates.ts";
import { numberAfter } from "../../util/numbers.ts";
import { coresUsed, isOurs, readProcessTable } from "./processes.ts";

export interface ProcessDetails extends ProcessStatus {
  user: string | null;
  /** The units and slices that it is in, outermost first. */
  groups: string[];
  unit: string | null;
  memoryBytes: number;
  swapBytes: number;
  /** 1 is one core, kept busy. */
  cores: number;
  /** How many of its threads run or wait for a core, and how many wait in the kernel, mostly for I/O. */
  running: number;
  blocked: number;
  /** The kernel function that one of the blocked threads waits in, if we may know. */
  waitsIn: string | null;
}

const SAMPLE_MS = 1000;
const READS_BEFORE_YIELD = 50;

/** The load counts threads, and a process's own state is only that of its first. */
function threadStates({ files }: Host, status: ProcessStatus, count: number) {
  const { pid } = status;
  const ids = count > 1 ? files.list(`/proc/${pid}/task`).map(Number) : [];
  const threads =
    count > 1 ? ids.flatMap((id) => readProcess(files, id, `/proc/${pid}/task`) ?? []) : [status];
  const blocked = threads.filter(({ state }) => state === "D");
  const channel = blocked[0] && files.readValue(`/proc/${blocked[0].pid}/wchan`);
  return {
    running: threads.filter(({ state }) => state === "R").length,
    blocked: blocked.length,
    waitsIn: channel && channel !== "0" ? channel : null,
  };
}

function detailsOf(host: Host, status: ProcessStatus, cores: number): ProcessDetails {
  const text = host.files.read(`/proc/${status.pid}/status`) ?? "";
  const uid = numberAfter(text, "Uid");
  const paths = (host.files.read(`/proc/${status.pid}/cgroup`) ?? "").matchAll(
    /^(?:0:|\d+:name=systemd):(.*)/gm,
  );
  const groups = [...paths].flatMap(([, path = ""]) => path.split("/"));
  return {
    ...status,
    user: host.accounts.find((account) => account.uid === uid)?.name ?? uid?.toString() ?? null,
    groups,
    unit: groups.findLast((name) => /\.(?:service|scope)$/.test(name)) ?? null,
    memoryBytes: (numberAfter(text, "VmRSS") ?? 0) * 1024,
    swapBytes: (numberAfter(text, "VmSwap") ?? 0) * 1024,
    cores,
    ...threadStates(host, status, numberAfter(text, "Threads") ?? 1),
  };
}

/** Every process that we may see, but our own. At the deadline it is the largest of them. */
export function processDetails(host: Host): Promise<ProcessDetails[]> {
  return host.once(processDetails, async () => {
    const change = await sampleTwice(host, "cpu", "process details", () => readProcessTable(host), SAMPLE_MS);
    const others = [...change.after.values()].filter((status) => !isOurs(status));
    const all: ProcessDetails[] = [];
    for (const status of others.sort((a, b) => b.residentPages - a.residentPages)) {
      if (all.push(detailsOf(host, status, coresUsed(change, status) ?? 0)) % READS_BEFORE_YIELD === 0)
        await yieldToEventLoop();
      if (host.deadline.expired) break;
    }
    return all;
  });
}
