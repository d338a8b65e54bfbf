// What runs now, by the control groups that systemd keeps. It takes no bus call.

import type { Host } from "../../host/host.ts";
import { belongsToLogin } from "./service-starts.ts";
import { transientUnitKind } from "./transient-units.ts";

/** The workers of one service are alike, and there may be thousands. */
const MOST_PROCESSES = 100;
const MOST_BYTES = MOST_PROCESSES * 16;

/** Users can make any number of units for their logins and connections. */
export function isLasting(unit: string): boolean {
  return !belongsToLogin(unit) && !transientUnitKind(unit);
}

function servicesIn(host: Host, slice: string): [string, number[]][] {
  return host.files.list(slice).flatMap((name): [string, number[]][] => {
    if (name.endsWith(".slice")) return name === "user.slice" ? [] : servicesIn(host, `${slice}/${name}`);
    if (!name.endsWith(".service") || !isLasting(name)) return [];
    const lines = (host.files.read(`${slice}/${name}/cgroup.procs`, MOST_BYTES) ?? "").split("\n");
    // systemd puts an underscore before a name that the kernel might use itself.
    return [[name.replace(/^_/, ""), lines.slice(0, MOST_PROCESSES).map(Number).filter(Boolean)]];
  });
}

/** The system's services, each with the ids of its first processes. Groups inside a service's own are left out. */
export function runningServices(host: Host): Map<string, number[]> {
  return host.once(runningServices, () => {
    const isUnified = host.files.exists("/sys/fs/cgroup/cgroup.controllers");
    return new Map(servicesIn(host, isUnified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/systemd"));
  });
}
