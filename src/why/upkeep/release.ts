import { readOsRelease } from "../../probes/machine/os-release.ts";
import { laterReleases, supportEnd } from "../../probes/upkeep/support-end.ts";
import type { Explainer } from "../explainer.ts";

export const explain: Explainer = ({ host }, notes) => {
  const end = supportEnd(host);
  const source =
    readOsRelease(host).get("SUPPORT_END") === end ? "/etc/os-release" : "/usr/share/distro-info";
  if (end) notes.say(`The date of ${end} comes from ${source}.`, { ends_on: end });
  const later = laterReleases(host);
  if (later.length > 0) notes.say("Released since:");
  for (const { name, released } of later) notes.row(released, name, { name, released });
};
