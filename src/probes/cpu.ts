import type { SystemFiles } from "../host/files.ts";
import { finiteOrNull } from "../util/numbers.ts";

export interface Cpu {
  model: string | null;
  /** Logical CPUs that are online. */
  cores: number | null;
  frequency_mhz: number | null;
}

/** The kernel builds /proc/cpuinfo as it is read, so stopping after the first CPU keeps big machines quick. */
const FIRST_CPU_BYTES = 1024;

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
  if (board) return board;
  const cpuinfo = files.read("/proc/cpuinfo") ?? "";
  const named = ["Model", "Hardware", "cpu model", "Model Name", "cpu", "uarch"].map((name) =>
    field(cpuinfo, name),
  );
  return named.find(Boolean) ?? files.readValue("/sys/class/dmi/id/product_name");
}

export function readCpu(files: SystemFiles): Cpu {
  const cpuinfo = files.read("/proc/cpuinfo", FIRST_CPU_BYTES) ?? "";
  const online = files.readValue("/sys/devices/system/cpu/online");
  const cores = online ? countCpus(online) : files.read("/proc/cpuinfo")?.match(/^processor\s*:/gm)?.length;
  const firstOnline = Number.parseInt(online ?? "0", 10);
  const kilohertz = files.readNumber(`/sys/devices/system/cpu/cpu${firstOnline}/cpufreq/scaling_cur_freq`);
  return {
    model: field(cpuinfo, "model name") ?? boardModel(files),
    cores: cores || null,
    frequency_mhz: (kilohertz ? kilohertz / 1000 : finiteOrNull(field(cpuinfo, "cpu MHz"))) || null,
  };
}
