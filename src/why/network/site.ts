import { Absent, NeedsRoot } from "../../host/errors.ts";
import { boundAddresses } from "../../probes/network/bound-addresses.ts";
import { readSites, type ServedSite } from "../../probes/network/sites/certificates.ts";
import { askServer, endpointOf } from "../../probes/network/sites/handshake.ts";
import { isoTime } from "../../render/time.ts";
import { firstOfEach } from "../../util/lists.ts";
import type { Inquiry } from "../explainer.ts";
import type { Notes } from "../notes.ts";
import { look, noteMore, when } from "../steps.ts";

const MOST_USES = 5;

/** Notes the configs that name a certificate's file, and returns their sites. */
export async function noteSites({ host }: Inquiry, notes: Notes, path: string): Promise<ServedSite[]> {
  const found = await look(notes, "the servers' configs", () =>
    readSites(host).catch((error: unknown) => {
      if (error instanceof Absent && !(error instanceof NeedsRoot)) return null;
      throw error;
    }),
  );
  const sites =
    found?.sites.filter(({ certificates }) => certificates.some((file) => file.path === path)) ?? [];
  const uses = firstOfEach(sites, ({ source }) => source);
  for (const { server, source } of uses.slice(0, MOST_USES))
    notes.say(`${server.name} uses it, by ${source}.`, { server: server.name, config: source });
  noteMore(notes, uses.length - MOST_USES);
  return sites;
}

/** Makes one handshake with the first of a server's sites that can be asked. */
export async function noteServed(inquiry: Inquiry, notes: Notes, sites: ServedSite[]): Promise<void> {
  const { host } = inquiry;
  const bound = boundAddresses(host.files, "tcp");
  const site = sites.find((each) => endpointOf(each, bound));
  const endpoint = site && endpointOf(site, bound);
  const served = endpoint && (await askServer(host, site, endpoint));
  if (!served) return;
  const { address, port } = endpoint;
  const isCurrent = site.certificates.some(({ fingerprint }) => fingerprint === served.fingerprint);
  const what = isCurrent
    ? "this certificate"
    : `another, which is valid until ${when(inquiry, served.notAfter)}`;
  notes.say(`On port ${port} of ${address}, ${site.server.name} now presents ${what}.`, {
    address,
    port,
    served_not_after: isoTime(served.notAfter),
  });
  if (isCurrent) return;
  notes.say(
    "A server reads its certificates when it starts or reloads, so whatever renews them must reload it.",
  );
  if (site.server.unit === "postfix" && site.source !== site.server.config)
    notes.say(`Postfix serves a copy, which postmap -F makes from ${site.source}.`);
}
