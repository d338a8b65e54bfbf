import { readNotifyRecord } from "../../probes/services/notify-record.ts";
import type { Explainer } from "../explainer.ts";

const MOST_WAITING = 10;

export const explain: Explainer = ({ host }, notes) => {
  const { reason, undelivered } = readNotifyRecord(host);
  if (reason === null) return notes.say("The last delivery went well.");
  notes.say(`The last try failed: ${reason}`, { reason });
  notes.say("Waiting for the next sample:");
  for (const { id, change, message } of undelivered.slice(-MOST_WAITING)) notes.row(change, message, { id });
};
