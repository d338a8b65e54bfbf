import { unitProperties, withManager } from "../../probes/services/systemd.ts";
import { unitAt } from "../../probes/services/unit-relations.ts";
import { failedSteps } from "../../probes/services/unit-run.ts";
import type { Inquiry } from "../explainer.ts";
import type { Notes } from "../notes.ts";
import { noteEnding, noteLog } from "./unit.ts";

export async function explain({ host, subject }: Inquiry, notes: Notes): Promise<void> {
  const own = await notes.attempt("its state", () =>
    withManager(host, "system", (bus) =>
      unitProperties(bus, unitAt(subject), "Service", ["ReloadResult", "ExecReload"]),
    ),
  );
  // systemd forgets how the command ended when it reloads its own config.
  const [step] = failedSteps("ExecReload", own?.ExecReload);
  if (step) noteEnding(step, host.now(), notes);
  else if (own)
    notes.say(`Its last reload had the result "${own.ReloadResult}".`, { result: String(own.ReloadResult) });
  notes.say(
    "Mend the cause and reload it again. A restart with a config that it refuses would leave it down.",
  );
  await noteLog(host, subject, false, notes);
}
