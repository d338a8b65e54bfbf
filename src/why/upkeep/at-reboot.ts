import type { Explainer } from "../explainer.ts";

/** The reboot check has only just run, and what it saw is the evidence. */
export const explain: Explainer = ({ alert }, notes) => {
  if (alert.detail) notes.say(alert.detail);
  notes.say('This is a finding of "sysstatus reboot-check", and no alert of the banner.');
};
