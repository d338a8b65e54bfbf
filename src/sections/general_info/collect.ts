import type { SystemFiles } from "../../host/files.ts";
import type { Host } from "../../host/host.ts";
import { finiteOrNull } from "../../util/numbers.ts";
import { readCpu } from "./cpu.ts";
import { type GeneralInfo, LOAD_MINUTES } from "./data.ts";
import { readMemory } from "./memory.ts";
import { osName, readOsRelease } from "./os-release.ts";

function readSystem(files: SystemFiles) {
  const load = files.readValue("/proc/loadavg")?.split(" ");
  return {
    hostname: files.readValue("/proc/sys/kernel/hostname"),
    os: osName(readOsRelease(files)),
    kernel: files.readValue("/proc/sys/kernel/osrelease"),
    uptime_seconds: finiteOrNull(files.readValue("/proc/uptime")?.split(" ")[0]),
    load: LOAD_MINUTES.map((_, index) => finiteOrNull(load?.[index])),
  };
}

export async function collect(host: Host): Promise<GeneralInfo> {
  if (host.platform !== "linux") return (await import("./portable.ts")).collectPortably(host);
  const { files, frames } = host;
  return {
    ...frames.recent("system", "system", () => readSystem(files)),
    cpu: frames.recent("cpu", "cpu", () => readCpu(files)),
    ...frames.recent("memory", "memory", () => readMemory(files)),
  };
}
