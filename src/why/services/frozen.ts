import { fullQueues } from "../../probes/services/full-queues.ts";
import { stoppedMainProcess } from "../../probes/services/stopped-processes.ts";
import { counted } from "../../render/units.ts";
import { numberAfter } from "../../util/numbers.ts";
import type { Inquiry } from "../explainer.ts";
import type { Notes } from "../notes.ts";
import { noteLog } from "./unit.ts";

export async function explain({ host, subject }: Inquiry, notes: Notes): Promise<void> {
  const main = await notes.attempt("its processes", () => stoppedMainProcess(host, subject));
  if (main) {
    const tracer = numberAfter(host.files.read(`/proc/${main.pid}/status`) ?? "", "TracerPid") || null;
    const how = tracer
      ? `is held by a debugger (pid ${tracer})`
      : "was stopped by a signal, and waits for SIGCONT";
    notes.say(`Its main process, ${main.name} (pid ${main.pid}), ${how}.`, { pid: main.pid, tracer });
  }
  if (host.uid !== 0) notes.needsRoot("the queues of its ports");
  const queues = (await notes.attempt("the queues of its ports", () => fullQueues(host))) ?? [];
  for (const { port, queued, owner } of queues.filter(({ unit }) => unit === subject))
    notes.say(
      `The queue of port ${port} is full, with ${counted(queued, "connection")} that ${owner.name} (pid ${owner.pid}) has not accepted.`,
      { port, queued, pid: owner.pid },
    );
  await noteLog(host, subject, false, notes);
}
