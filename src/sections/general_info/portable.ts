import type { Host } from "../../host/host.ts";
import { askSystemInformation } from "../../host/system-information.ts";
import { type GeneralInfo, LOAD_MINUTES } from "./data.ts";

/** The library says "unknown" or "" for what it could not find. */
function known(...parts: (string | null | undefined)[]): string | null {
  return parts.filter((part) => part && part.toLowerCase() !== "unknown").join(" ") || null;
}

export async function collectPortably(host: Host): Promise<GeneralInfo> {
  const { system, processor, speed, memory, uptime, load } = await askSystemInformation(host, "general");
  const hasMemory = memory.total > 0;
  return {
    hostname: known(system.hostname),
    os: known(system.distro, system.release),
    kernel: known(system.kernel),
    uptime_seconds: uptime,
    load: load ?? LOAD_MINUTES.map(() => null),
    cpu: {
      model: known(processor.manufacturer, processor.brand),
      cores: processor.cores || null,
      frequency_mhz: speed?.avg ? speed.avg * 1000 : null,
    },
    memory: {
      total_bytes: hasMemory ? memory.total : null,
      used_bytes: hasMemory ? memory.total - memory.available : null,
      available_bytes: hasMemory ? memory.available : null,
      free_bytes: hasMemory ? memory.free : null,
      container_limit: false,
    },
    swap: { total_bytes: memory.swaptotal, used_bytes: memory.swapused },
  };
}
