// What ran before a reboot and is still gone, without what went on purpose.

import type { DisplayOptions } from "../../config/display-options.ts";
import type { Host } from "../../host/host.ts";
import { formatSize } from "../../render/units.ts";
import { isDockerAsleep } from "../services/containers/sockets.ts";
import { judgeServices } from "../services/lost-services.ts";
import { serviceStarts } from "../services/service-starts.ts";
import { shortName } from "../services/systemd.ts";
import { configuredMounts } from "../storage/inventory.ts";
import type { Parts } from "./inventory.ts";
import { AWAITED_MS, type Awaited, isBack } from "./stored-inventory.ts";

/** In the order in which they are named: a lost disk may explain a mount, and that a service. */
const EXPECTED = [
  "disks",
  "memory",
  "bondMembers",
  "addresses",
  "mounts",
  "services",
  "containers",
  "ports",
] as const;

export type Missing = Awaited<(typeof EXPECTED)[number]>;

export function isExpected(awaited: Awaited): awaited is Missing {
  return EXPECTED.some((part) => part === awaited.part);
}

/** `found` is what the host has now, as far as that is known. */
export async function stillMissing(
  host: Host,
  awaited: Missing[],
  found: Partial<Parts>,
): Promise<Missing[]> {
  const gone = awaited.filter(
    (each) => Math.abs(host.now() - each.since) < AWAITED_MS && !isBack(each, found),
  );
  const { lost, retired } = await judgeServices(
    host,
    gone.flatMap((each) => (each.part === "services" ? each.item : [])),
  );
  const isMissed = ({ part, item }: Missing): boolean => {
    switch (part) {
      case "services":
        return lost.includes(item.name);
      case "mounts":
        // An automount point counts as mounted, and is no item of the inventory.
        if (host.mounts.all.some(({ mountPoint }) => mountPoint === item.name)) return false;
        return !item.wasConfigured || configuredMounts(host).has(item.name);
      case "containers":
        if (!found.containers || found.containers.some(({ name }) => name === item.name)) return true;
        // No engine lists it, so it was removed, unless its engine has not started.
        return item.engine === "docker" && isDockerAsleep(host) && !retired.includes("docker.service");
      case "ports":
        // A service that is down answers for its ports.
        return item.unit !== null && serviceStarts(host).has(item.unit);
      default:
        return true;
    }
  };
  return gone.filter(isMissed).sort((a, b) => EXPECTED.indexOf(a.part) - EXPECTED.indexOf(b.part));
}

/** What to call it. Any local user may read this, so it holds no serial number. */
export function missingLabel({ part, item }: Missing, display: DisplayOptions): string {
  switch (part) {
    case "services":
      return shortName(item.name);
    case "containers":
      return `container ${item.name}`;
    case "mounts":
      return item.name;
    case "ports":
      return `${item.protocol === "udp" ? "UDP port" : "port"} ${item.port} (${shortName(item.unit ?? "")})`;
    case "addresses":
      return `address ${item.name.split("/")[0]}`;
    case "bondMembers":
      return `${item.link} in ${item.bond}`;
    case "disks":
      return item.hasSerial ? `the disk that was ${item.device}` : "a disk";
    case "memory":
      return `part of the ${formatSize(item.bytes, display)} of memory`;
  }
}
