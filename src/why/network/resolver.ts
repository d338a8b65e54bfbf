import { isSystemdRunning } from "../../host/host.ts";
import { boundAddresses } from "../../probes/network/bound-addresses.ts";
import { RESOLV_CONF, readResolverConfig, resolverUnit } from "../../probes/network/resolver.ts";
import type { Explainer } from "../explainer.ts";
import { noteJournal } from "../steps.ts";

const MOST_ADDRESSES = 8;

export const explain: Explainer = async (inquiry, notes) => {
  const { host } = inquiry;
  const config = readResolverConfig(host);
  const { exists, link, servers } = config;
  if (link)
    notes.say(`${RESOLV_CONF} is a link to ${link}${exists ? "" : ", which does not exist"}.`, { link });
  notes.say(
    servers.length > 0
      ? `Programs ask ${servers.join(", ")}.`
      : "No name server is named, so programs ask 127.0.0.1.",
  );
  const listening = boundAddresses(host.files, "udp").flatMap(({ address, port }) =>
    port === 53 ? address : [],
  );
  notes.say(
    listening.length > 0
      ? `Port 53 is open only on ${[...new Set(listening)].slice(0, MOST_ADDRESSES).join(", ")}.`
      : "Nothing on this host listens on port 53.",
  );
  const unit = resolverUnit(host.files, config);
  if (unit && isSystemdRunning(host))
    await noteJournal(inquiry, notes, `the log of ${unit}`, {
      matches: [],
      options: ["--boot", `--unit=${unit}`],
    });
  else if (!unit && link?.includes("/systemd/resolve/"))
    notes.say("systemd-resolved would write that file, but it is not installed.");
};
