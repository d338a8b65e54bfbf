import type { Host } from "../../host/host.ts";
import { type ProcessStatus, readProcess } from "../../host/process-table.ts";
import { runningServices } from "./running-services.ts";
import { unitProperties, withManager } from "./systemd.ts";
import { unitAt } from "./unit-relations.ts";

/** `T` is a stop by a signal, and `t` one by a debugger. */
export function isStopped({ state }: ProcessStatus): boolean {
  return state === "T" || state === "t";
}

/** A service's main process, if it is stopped. Where systemd knows of none, the oldest stands for it. */
export async function stoppedMainProcess(host: Host, unit: string): Promise<ProcessStatus | null> {
  const processes = (runningServices(host).get(unit) ?? []).flatMap(
    (pid) => readProcess(host.files, pid) ?? [],
  );
  if (!processes.some(isStopped)) return null;
  const { MainPID } = await withManager(host, "system", (bus) =>
    unitProperties(bus, unitAt(unit), "Service", ["MainPID"]),
  );
  const main = MainPID
    ? readProcess(host.files, Number(MainPID))
    : processes.sort((a, b) => a.startTicks - b.startTicks)[0];
  return main && isStopped(main) ? main : null;
}
