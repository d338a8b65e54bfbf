import type { SystemFiles } from "../../host/files.ts";
import type { Host } from "../../host/host.ts";
import { finiteOrNull } from "../../util/numbers.ts";
import { cpuQuota } from "./guest.ts";

export interface Cpu {
  model: string | null;
  /** Logical CPUs that are online. */
  cores: number | null;
  /** A container's quota, where that is less than its cores. */
  limit_cores: number | null;
  frequency_mhz: number | null;
}

/** The kernel builds /proc/cpuinfo as it is read, so stopping after the first CPU keeps big machines quick. */
const FIRST_CPU_BYTES = 1024;

/** The cores of Arm servers, by the implementer and part that /proc/cpuinfo gives in place of a name. */
const ARM_CORES: Record<string, string> = {
  "0x41 0xd03": "Cortex-A53",
  "0x41 0xd05": "Cortex-A55",
  "0x41 0xd07": "Cortex-A57",
  "0x41 0xd08": "Cortex-A72",
  "0x41 0xd0b": "Cortex-A76",
  "0x41 0xd0c": "Neoverse-N1",
  "0x41 0xd40": "Neoverse-V1",
  "0x41 0xd41": "Cortex-A78",
  "0x41 0xd49": "Neoverse-N2",
  "0x41 0xd4a": "Neoverse-E1",
  "0x41 0xd4f": "Neoverse-V2",
  "0x41 0xd84": "Neoverse-V3",
  "0x41 0xd8e": "Neoverse-N3",
  "0x43 0x0a1": "ThunderX",
  "0x43 0x0af": "ThunderX2",
  "0x46 0x001": "A64FX",
  "0x48 0xd01": "Kunpeng-920",
  "0x6d 0xd49": "Azure-Cobalt-100",
  "0xc0 0xac3": "Ampere-1",
  "0xc0 0xac4": "Ampere-1a",
};

function field(cpuinfo: string, name: string): string | null {
  return new RegExp(`^${name}[ \\t]*:[ \\t]*(\\S.*)$`, "m").exec(cpuinfo)?.[1]?.trim() ?? null;
}

/** Counts a list such as `0-3,8`. */
function countCpus(list: string): number {
  return list.split(",").reduce((count, range) => {
    const [first = 0, last = first] = range.split("-").map(Number);
    return count + last - first + 1;
  }, 0);
}

function boardModel(files: SystemFiles): string | null {
  const board =
    files.readValue("/sys/firmware/devicetree/base/model") ?? files.readValue("/proc/device-tree/model");
  // QEMU's board has this name, which says nothing.
  if (board && board !== "linux,dummy-virt") return board;
  const cpuinfo = files.read("/proc/cpuinfo") ?? "";
  const core = ARM_CORES[`${field(cpuinfo, "CPU implementer")} ${field(cpuinfo, "CPU part")}`];
  const named = ["Model", "Hardware", "cpu model", "Model Name", "cpu", "uarch"].map((name) =>
    field(cpuinfo, name),
  );
  return named.find(Boolean) ?? core ?? files.readValue("/sys/class/dmi/id/product_name");
}

/** One of a CPU's cpufreq files, in MHz. */
export function cpufreq(files: SystemFiles, cpu: string, file = "scaling_cur_freq"): number | null {
  return (files.readNumber(`/sys/devices/system/cpu/${cpu}/cpufreq/${file}`) ?? 0) / 1000 || null;
}

const listedMegahertz = (cpuinfo: string) => finiteOrNull(field(cpuinfo, "cpu MHz"));

/** In MHz. This reads a file for each CPU, which is why only a template that names it gets here. */
export function cpuFrequencies({ files, frames }: Host): Map<string, number> {
  const known = (pairs: [string, number | null][]) =>
    new Map(pairs.filter((pair): pair is [string, number] => pair[1] !== null));
  return frames.recent("cpu", "cpu frequencies", () => {
    const names = files.list("/sys/devices/system/cpu").filter((name) => /^cpu\d+$/.test(name));
    const scaled = known(names.map((name) => [name, cpufreq(files, name)]));
    if (scaled.size > 0) return scaled;
    const entries = files.read("/proc/cpuinfo")?.split("\n\n") ?? [];
    return known(entries.map((entry) => [`cpu${field(entry, "processor")}`, listedMegahertz(entry)]));
  });
}

export function readCpu(files: SystemFiles): Cpu {
  const cpuinfo = files.read("/proc/cpuinfo", FIRST_CPU_BYTES) ?? "";
  const online = files.readValue("/sys/devices/system/cpu/online");
  const cores = online ? countCpus(online) : files.read("/proc/cpuinfo")?.match(/^processor\s*:/gm)?.length;
  const firstOnline = Number.parseInt(online ?? "0", 10);
  const quota = cpuQuota(files);
  return {
    model: field(cpuinfo, "model name") ?? boardModel(files),
    cores: cores || null,
    limit_cores: quota !== null && quota < (cores ?? Infinity) ? quota : null,
    frequency_mhz: cpufreq(files, `cpu${firstOnline}`) || listedMegahertz(cpuinfo) || null,
  };
}
