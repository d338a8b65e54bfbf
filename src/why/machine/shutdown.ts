import { shutdownRequest } from "../../probes/machine/logind.ts";
import type { Explainer } from "../explainer.ts";
import { noteSessions } from "../network/logins.ts";
import { noteJournal, when } from "../steps.ts";

/** sudo logs the command a moment before logind records it. */
const REQUEST_MS = 10_000;

export const explain: Explainer = async (inquiry, notes) => {
  const { host } = inquiry;
  const { time, uid, message } = shutdownRequest(host);
  if (time === null) return notes.say("It has been cancelled since.");
  const user = uid === null ? null : (host.accounts.find((each) => each.uid === uid)?.name ?? `user ${uid}`);
  notes.say(`It was asked for on ${when(inquiry, time)}${user ? `, as ${user}` : ""}.`, { user });
  if (message) notes.say(`Its message is: ${message}`);
  await noteSessions(inquiry, notes);
  await noteJournal(inquiry, notes, "sudo's log", {
    matches: ["_COMM=sudo"],
    since: time - REQUEST_MS,
    accepts: ({ message }) => /COMMAND=\S*\/(?:shutdown|systemctl)\b/.test(message),
  });
};
