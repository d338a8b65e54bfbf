import type { Host } from "../host/host.ts";
import { finiteOrNull } from "../util/numbers.ts";
import type { Cpu } from "./cpu.ts";
import type { Memory, Swap } from "./memory.ts";
import { osName, readOsRelease } from "./os-release.ts";

export interface GeneralInfo {
  hostname: string | null;
  os: string | null;
  kernel: string | null;
  uptime_seconds: number | null;
  load: (number | null)[];
  cpu: Cpu;
  memory: Memory;
  swap: Swap;
}

export const LOAD_MINUTES = [1, 5, 15];

export function readSystem(host: Host) {
  const { files } = host;
  const load = files.readValue("/proc/loadavg")?.split(" ");
  return {
    hostname: files.readValue("/proc/sys/kernel/hostname"),
    os: osName(readOsRelease(host)),
    kernel: kernelRelease(host),
    uptime_seconds: finiteOrNull(files.readValue("/proc/uptime")?.split(" ")[0]),
    load: LOAD_MINUTES.map((_, index) => finiteOrNull(load?.[index])),
  };
}

export function kernelRelease(host: Host): string | null {
  return host.once(kernelRelease, () => host.files.readValue("/proc/sys/kernel/osrelease"));
}

/** When the kernel started, in milliseconds since the epoch. */
export function bootTime(host: Host): number | null {
  const uptime = finiteOrNull(host.files.readValue("/proc/uptime")?.split(" ")[0]);
  return uptime === null ? null : Math.round(host.now() - uptime * 1000);
}
