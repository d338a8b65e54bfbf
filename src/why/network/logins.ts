import { openSessions } from "../../probes/machine/logind.ts";
import { addTo, type SpaceUsage } from "../../probes/machine/table-users.ts";
import { readFailedLogins } from "../../probes/network/failed-logins.ts";
import { counted } from "../../render/units.ts";
import type { SessionsOptions } from "../../sections/sessions/options.ts";
import type { Explainer, Inquiry } from "../explainer.ts";
import type { Notes } from "../notes.ts";
import { look, noteLargest, noteMore, optionsOf, when } from "../steps.ts";

const MOST_SESSIONS = 15;
const ADDRESS = /^(?:\d{1,3}(?:\.\d{1,3}){3}|(?:[\da-f]{0,4}:){2,7}[\da-f.]*)$/;

function hidesAddresses(inquiry: Inquiry): boolean {
  return optionsOf<SessionsOptions>(inquiry, "sessions").some(({ hide_addresses }) => hide_addresses);
}

export async function noteSessions(inquiry: Inquiry, notes: Notes): Promise<void> {
  const sessions = (await notes.attempt("the sessions", () => openSessions(inquiry.host))) ?? [];
  if (sessions.length > 0) notes.say("Logged in now:");
  for (const { user, tty, from, service, start } of sessions.slice(0, MOST_SESSIONS)) {
    const origin = from && !hidesAddresses(inquiry) && `from ${from}`;
    const parts = [user, tty ?? service, origin, start && `since ${when(inquiry, Date.parse(start))}`];
    notes.row("", parts.filter(Boolean).join(", "), { user, tty, start });
  }
  noteMore(notes, sessions.length - MOST_SESSIONS);
}

async function noteFailures(inquiry: Inquiry, notes: Notes): Promise<void> {
  const origins: SpaceUsage = new Map();
  let others = 0;
  // A name with spaces spills into the next column, so nothing is shown that is not an address.
  await readFailedLogins(inquiry.host, (from) => {
    const address = from?.split(" ").at(-1) ?? "";
    if (ADDRESS.test(address)) addTo(origins, address);
    else others++;
  });
  notes.say(`They came from ${counted(origins.size, "address", "addresses")}.`, { addresses: origins.size });
  if (!hidesAddresses(inquiry)) noteLargest(notes, "The most came from:", origins);
  if (others > 0)
    notes.say(`${counted(others, "attempt has", "attempts have")} no address, as at the console.`);
}

export const explain: Explainer = async (inquiry, notes) => {
  if (inquiry.subject === "open") return noteSessions(inquiry, notes);
  await look(notes, "where the attempts came from", () => noteFailures(inquiry, notes));
};
