import type { Host } from "../../host/host.ts";
import { finiteOrNull } from "../../util/numbers.ts";
import type { Cpu } from "./cpu.ts";
import { isContainer, ownGroupFile } from "./guest.ts";
import type { Memory, Swap } from "./memory.ts";
import { osName, readOsRelease } from "./os-release.ts";

export interface GeneralInfo {
  hostname: string | null;
  os: string | null;
  kernel: string | null;
  uptime_seconds: number | null;
  load: (number | null)[];
  /** This is a container, and the load is that of the whole machine. */
  load_is_hosts: boolean;
  cpu: Cpu;
  memory: Memory;
  swap: Swap;
}

export const LOAD_MINUTES = [1, 5, 15];

/** Any host has more kernel threads than this. */
const TASK_COUNT_SLACK = 20;

function loadavg(host: Host): string[] {
  return host.once(loadavg, () => host.files.readValue("/proc/loadavg")?.split(" ") ?? []);
}

/** The processes and threads that the load is taken over. */
export function taskCount(host: Host): number | null {
  return finiteOrNull(loadavg(host)[3]?.split("/")[1]);
}

/** lxcfs can give a container a load of its own. Only the number of tasks tells whether it does. */
function showsHostLoad(host: Host): boolean {
  if (!isContainer(host.files)) return false;
  const own = finiteOrNull(ownGroupFile(host.files, "pids.current"));
  return own === null || (taskCount(host) ?? Infinity) > own + TASK_COUNT_SLACK;
}

function readUptime({ files }: Host): number | null {
  return finiteOrNull(files.readValue("/proc/uptime")?.split(" ")[0]);
}

export function uptimeSeconds(host: Host): number | null {
  return host.once(uptimeSeconds, () => readUptime(host));
}

export function readSystem(host: Host) {
  const { files } = host;
  return {
    hostname: files.readValue("/proc/sys/kernel/hostname"),
    os: osName(readOsRelease(host)),
    kernel: kernelRelease(host),
    uptime_seconds: uptimeSeconds(host),
    load: LOAD_MINUTES.map((_, index) => finiteOrNull(loadavg(host)[index])),
    load_is_hosts: showsHostLoad(host),
  };
}

export function kernelRelease(host: Host): string | null {
  return host.once(kernelRelease, () => host.files.readValue("/proc/sys/kernel/osrelease"));
}

/** Differs with every boot; empty if it is unknown. */
export function bootId({ files }: Host): string {
  return files.readValue("/proc/sys/kernel/random/boot_id") ?? "";
}

/** When the kernel started, in milliseconds since the epoch. */
export function bootTime(host: Host): number | null {
  // Not the run's own reading, which grows old while the clock goes on.
  const uptime = readUptime(host);
  return uptime === null ? null : Math.round(host.now() - uptime * 1000);
}
