import { type Host, requireLinux } from "../../host/host.ts";
import { type Finding, finding } from "../../model/finding.ts";
import { type Bond, readBonds } from "../../probes/network/bonds.ts";
import { shellWord } from "../../util/shell.ts";

export const section = "network";

export function collect(host: Host): Bond[] {
  requireLinux(host);
  return readBonds(host.files);
}

/** A bond calls itself up for as long as one link is. */
export function alerts(bonds: Bond[]): Finding[] {
  return bonds.flatMap(({ name, links }): Finding[] => {
    const down = links.filter(({ isUp }) => !isUp).map((link) => link.name);
    const next = `cat ${shellWord(`/proc/net/bonding/${name}`)}`;
    if (down.length === 0) {
      const alone = links.filter(({ lacksPartner }) => lacksPartner).map((link) => link.name);
      return finding(`bond:${name}`, alone.length > 0 ? "warning" : "ok", () => ({
        message: `${name} has no LACP partner on ${alone.join(", ")}`,
        detail: "the switch does not answer there",
        next,
      }));
    }
    return [
      {
        id: `bond:${name}`,
        severity: down.length === links.length ? "critical" : "warning",
        message: `${name} has ${links.length - down.length} of ${links.length} links up`,
        detail: `down: ${down.join(", ")}`,
        next,
      },
    ];
  });
}
