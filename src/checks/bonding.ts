import { type Host, requireLinux } from "../host/host.ts";
import type { Finding } from "../model/finding.ts";
import { type Bond, readBonds } from "../probes/bonds.ts";
import { shellWord } from "../util/shell.ts";

export const section = "network";

export function collect(host: Host): Bond[] {
  requireLinux(host);
  return readBonds(host.files);
}

/** A bond calls itself up for as long as one link is. */
export function alerts(bonds: Bond[]): Finding[] {
  return bonds.flatMap(({ name, links }): Finding[] => {
    const down = links.filter(({ isUp }) => !isUp).map((link) => link.name);
    if (down.length === 0) return [];
    return [
      {
        id: `bond:${name}`,
        severity: down.length === links.length ? "critical" : "warning",
        message: `${name} has ${links.length - down.length} of ${links.length} links up`,
        detail: `down: ${down.join(", ")}`,
        next: `cat ${shellWord(`/proc/net/bonding/${name}`)}`,
      },
    ];
  });
}
