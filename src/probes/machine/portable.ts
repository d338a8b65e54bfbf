// Off Linux, the systeminformation library stands in for the other probes.

import type { Host } from "../../host/host.ts";
import { isNetworkType } from "../../host/mounts.ts";
import { askSystemInformation } from "../../host/system-information.ts";
import { ratioOf } from "../../util/numbers.ts";
import { describeAbsent } from "../storage/filesystems/describe.ts";
import { type Filesystem, NOT_MOUNTED } from "../storage/filesystems/filesystem.ts";
import type { Reading } from "./sensors/find.ts";
import { USUAL_LIMITS } from "./sensors/limits.ts";
import { type GeneralInfo, LOAD_MINUTES } from "./system.ts";

/** The library says "unknown" or "" for what it could not find. */
function known(...parts: (string | null | undefined)[]): string | null {
  return parts.filter((part) => part && part.toLowerCase() !== "unknown").join(" ") || null;
}

export async function portableGeneralInfo(host: Host): Promise<GeneralInfo> {
  const { system, processor, speed, memory, uptime, load } = await askSystemInformation(host, "general");
  const hasMemory = memory.total > 0;
  return {
    hostname: known(system.hostname),
    os: known(system.distro, system.release),
    kernel: known(system.kernel),
    uptime_seconds: uptime,
    load: load ?? LOAD_MINUTES.map(() => null),
    load_is_hosts: false,
    cpu: {
      model: known(processor.manufacturer, processor.brand),
      cores: processor.cores || null,
      limit_cores: null,
      frequency_mhz: speed?.avg ? speed.avg * 1000 : null,
    },
    memory: {
      total_bytes: hasMemory ? memory.total : null,
      used_bytes: hasMemory ? memory.total - memory.available : null,
      available_bytes: hasMemory ? memory.available : null,
      free_bytes: hasMemory ? memory.free : null,
      container_limit: false,
      huge_pages_bytes: 0,
      reclaimable_bytes: 0,
    },
    swap: { total_bytes: memory.swaptotal, used_bytes: memory.swapused },
  };
}

export async function portableFilesystems(
  host: Host,
  mounts: string[] | null,
  excludedPrefixes: string[],
): Promise<Filesystem[]> {
  const all = (await askSystemInformation(host, "filesystems")).map(
    ({ mount, fs, type, size, used, available, rw }): Filesystem => ({
      mount,
      device: fs,
      fs_type: type,
      disk_type: isNetworkType(type.toLowerCase()) ? "Net" : null,
      total_bytes: size,
      used_bytes: used,
      available_bytes: available,
      used_ratio: ratioOf(used, used + available),
      inodes_used_ratio: null,
      responding: true,
      reason: null,
      read_only: rw === null ? null : !rw,
      gone_read_only: false,
      can_fill: rw !== false || isNetworkType(type.toLowerCase()) || type === "zfs",
      next_kernel_bytes: null,
    }),
  );
  if (mounts)
    return mounts.map((name) => all.find(({ mount }) => mount === name) ?? describeAbsent(name, NOT_MOUNTED));
  return all.filter(({ mount }) => !excludedPrefixes.some((prefix) => mount.startsWith(prefix)));
}

export async function portableTemperatures(host: Host): Promise<Reading[]> {
  const { main, cores, chipset } = await askSystemInformation(host, "temperatures");
  const readings = [
    { label: "CPU", celsius: main, chip: "cpu", sensor: "main" },
    ...cores.map((celsius, core) => ({
      label: `CPU core ${core}`,
      celsius,
      chip: "cpu",
      sensor: `Core ${core}`,
    })),
    { label: "Chipset", celsius: chipset ?? null, chip: "chipset", sensor: "chipset" },
  ];
  return readings
    .filter(({ celsius }) => celsius !== null && celsius > 0)
    .map((reading) => ({ ...reading, ...USUAL_LIMITS }));
}
