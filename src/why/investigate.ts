import type { Config } from "../config/config.ts";
import { waitAtMost } from "../host/deadline.ts";
import { describeError } from "../host/errors.ts";
import type { Host } from "../host/host.ts";
import type { Alert } from "../model/finding.ts";
import { kindOf, subjectOf } from "../model/kinds.ts";
import { loadExplainer } from "./index.ts";
import { Notes } from "./notes.ts";

/** At the deadline every wait ends. Explainers get this long to hand in what they have by then. */
const GRACE_MS = 300;
const MOST_OF_A_KIND = 4;
const TOO_LATE = "the time was up before all was looked at";

/** Runs the alert's explainer until it ends or the host's deadline has passed. It never throws. */
export async function investigate(
  alert: Alert,
  host: Host,
  config: Config,
  notes = new Notes(),
): Promise<Notes> {
  if (alert.isFromRootSample) {
    notes.needsRoot("the evidence");
    return notes;
  }
  let isDone = false;
  const work = (async () => {
    try {
      const explain = await loadExplainer(kindOf(alert.id));
      await explain({ alert, subject: subjectOf(alert.sharedId ?? alert.id), host, config }, notes);
    } catch (error) {
      notes.gaps.add(describeError(error));
    }
    isDone = true;
  })();
  await host.deadline.limit(work, alert.id).catch(() => waitAtMost(GRACE_MS, work));
  if (!isDone) notes.gaps.add(TOO_LATE);
  notes.progress = null;
  return notes;
}

export interface Investigation {
  alert: Alert;
  notes: Notes;
  ended: Promise<void>;
}

/** Starts on all alerts. Those of one kind take turns, so that a hundred failed units start no hundred programs. */
export function investigateAll(alerts: Alert[], host: Host, config: Config): Investigation[] {
  const started: Investigation[] = [];
  for (const alert of alerts) {
    const notes = new Notes();
    const ahead = started.filter((other) => kindOf(other.alert.id) === kindOf(alert.id)).at(-MOST_OF_A_KIND);
    const ended = Promise.resolve(ahead?.ended).then(async () => {
      if (host.deadline.expired) notes.gaps.add(TOO_LATE);
      else await investigate(alert, host, config, notes);
    });
    started.push({ alert, notes, ended });
  }
  return started;
}
