import { readFailedSteps } from "../../probes/services/failed-steps.ts";
import type { Explainer } from "../explainer.ts";

export const explain: Explainer = ({ host }, notes) => {
  const steps = Object.entries(readFailedSteps(host));
  if (steps.length === 0) return notes.say("No step failed in the last sample that this user took.");
  for (const [step, count] of steps) {
    const samples = count === 1 ? "sample" : `${count} samples`;
    notes.say(`It could not ${step} in the last ${samples}.`, { step, count });
  }
  notes.say("The reasons are not stored, but sysstatus sample prints them.");
};
