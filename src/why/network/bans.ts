import { addTo, type SpaceUsage } from "../../probes/machine/table-users.ts";
import { readBans } from "../../probes/network/fail2ban.ts";
import type { Explainer } from "../explainer.ts";
import { look, noteLargest, noteMore } from "../steps.ts";

const MOST_ADDRESSES = 10;

export const explain: Explainer = async ({ host, subject }, notes) => {
  const bans = await look(notes, "the banned addresses", () => readBans(host, subject));
  if (!bans) return;
  const { source, addresses } = bans;
  if (source) notes.say(`The jail reads ${source}.`);
  if (addresses.length > 0) notes.say("It has banned:");
  for (const address of addresses.slice(-MOST_ADDRESSES)) notes.row("", address, { address });
  noteMore(notes, addresses.length - MOST_ADDRESSES);

  const networks: SpaceUsage = new Map();
  for (const address of addresses) addTo(networks, address.replace(/\.\d+$/, ".0/24"));
  noteLargest(notes, "Networks with several bans:", new Map([...networks].filter(([, count]) => count > 1)));
};
