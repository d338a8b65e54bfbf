import { readProcess } from "../../host/process-table.ts";
import { readJob } from "../../probes/services/jobs.ts";
import { runningServices } from "../../probes/services/running-services.ts";
import { withManager } from "../../probes/services/systemd.ts";
import { statesOf } from "../../probes/services/unit-relations.ts";
import type { Inquiry } from "../explainer.ts";
import type { Notes } from "../notes.ts";
import { noteMore, when } from "../steps.ts";
import { noteLog } from "./unit.ts";

const MOST_SHOWN = 5;

export async function explain(inquiry: Inquiry, notes: Notes): Promise<void> {
  const { host, subject } = inquiry;
  const job = await notes.attempt("its state", () =>
    withManager(host, "system", async (bus) => {
      const [state] = await statesOf(bus, [subject]);
      return state && readJob(bus, state);
    }),
  );
  if (job)
    notes.say(`It began on ${when(inquiry, job.since)}. Until it ends, ${job.timer} cannot start it again.`, {
      timer: job.timer,
    });
  const processes = (runningServices(host).get(subject) ?? []).flatMap(
    (pid) => readProcess(host.files, pid) ?? [],
  );
  if (processes.length > 0) notes.say("Its processes:");
  for (const { pid, name, state } of processes.slice(0, MOST_SHOWN)) {
    const channel = host.files.readValue(`/proc/${pid}/wchan`);
    notes.row(String(pid), `${name}${channel && channel !== "0" ? `, waiting in ${channel}` : ""}`, {
      pid,
      state,
    });
  }
  noteMore(notes, processes.length - MOST_SHOWN);
  await noteLog(host, subject, false, notes);
}
