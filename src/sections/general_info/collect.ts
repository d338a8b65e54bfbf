import type { Host } from "../../host/host.ts";
import { readCpu } from "../../probes/machine/cpu.ts";
import { readMemory } from "../../probes/machine/memory.ts";
import { type GeneralInfo, readSystem } from "../../probes/machine/system.ts";

export const refresh = "parts";

export async function collect(host: Host): Promise<GeneralInfo> {
  if (host.platform !== "linux")
    return (await import("../../probes/machine/portable.ts")).portableGeneralInfo(host);
  const { files, frames } = host;
  return {
    ...frames.recent("system", "system", () => readSystem(host)),
    cpu: frames.recent("cpu", "cpu", () => readCpu(files)),
    ...frames.recent("memory", "memory", () => readMemory(host)),
  };
}
