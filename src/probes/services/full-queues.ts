import { type Host, runFailure } from "../../host/host.ts";
import type { ProcessStatus } from "../../host/process-table.ts";
import { readListeners, socketOwners } from "../network/listeners.ts";
import { isOfLogin } from "./process-origin.ts";
import { runningServices } from "./running-services.ts";

export interface FullQueue {
  unit: string;
  owner: ProcessStatus;
  port: number;
  queued: number;
}

/** The TCP ports of system services on which the kernel takes no more connections. */
export async function fullQueues(host: Host): Promise<FullQueue[]> {
  const waiting = readListeners(host, ["tcp"]).filter(({ queued }) => queued > 0);
  if (waiting.length === 0) return [];
  const units = new Map([...runningServices(host)].flatMap(([unit, pids]) => pids.map((pid) => [pid, unit])));
  const owners = socketOwners(
    host,
    [...units.keys()].filter((pid) => !isOfLogin(host.files, pid)),
  );
  if (!waiting.some(({ inode }) => owners.has(inode))) return [];

  // /proc gives a queue's length, but not its limit.
  const result = await host.run("ss", ["--listening", "--tcp", "--numeric", "--extended"]);
  if (result.exitCode !== 0) throw runFailure("ss", result);
  const rows = result.stdout.matchAll(/^LISTEN +(\d+) +(\d+) +\S+:(\d+) .*?\bino:(\d+)/gm);
  return [...rows].flatMap(([, queued, limit, port, inode = ""]) => {
    const owner = owners.get(inode);
    const unit = owner && units.get(owner.pid);
    if (!unit || Number(queued) <= Number(limit)) return [];
    return { unit, owner, port: Number(port), queued: Number(queued) };
  });
}
