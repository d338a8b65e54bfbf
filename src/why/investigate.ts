import type { Config } from "../config/config.ts";
import { waitAtMost } from "../host/deadline.ts";
import { describeError } from "../host/errors.ts";
import type { Host } from "../host/host.ts";
import type { Alert } from "../model/finding.ts";
import { kindOf, subjectOf } from "../model/kinds.ts";
import { EXPLAINERS } from "./index.ts";
import { Notes } from "./notes.ts";

/** At the deadline every wait ends. Explainers get this long to hand in what they have by then. */
const GRACE_MS = 300;

/** Runs the alert's explainer until it ends or the host's deadline has passed. It never throws. */
export async function investigate(
  alert: Alert,
  host: Host,
  config: Config,
  notes = new Notes(),
): Promise<Notes> {
  let isDone = false;
  const work = (async () => {
    try {
      const explainer = await EXPLAINERS[kindOf(alert.id)]?.();
      await explainer?.explain({ alert, subject: subjectOf(alert.id), host, config }, notes);
    } catch (error) {
      notes.gaps.add(describeError(error));
    }
    isDone = true;
  })();
  await host.deadline.limit(work, alert.id).catch(() => waitAtMost(GRACE_MS, work));
  if (!isDone) notes.gaps.add("the time was up before all was looked at");
  notes.progress = null;
  return notes;
}
