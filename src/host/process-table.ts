import type { SystemFiles } from "./files.ts";

export interface ProcessStatus {
  pid: number;
  name: string;
  /** `R`, `S`, `D`, `Z` and so on. */
  state: string;
  parent: number;
  /** User and system time, in hundredths of a second. */
  cpuTicks: number;
  startTicks: number;
  residentPages: number;
}

/** Reads /proc/PID/stat, which unlike `cmdline` answers even while the process is stuck. */
export function readProcess(files: SystemFiles, pid: number, directory = "/proc"): ProcessStatus | null {
  const [, name, rest] =
    /^\d+ \((.*)\) (.*)$/s.exec(files.read(`${directory}/${pid}/stat`, 4096) ?? "") ?? [];
  if (name === undefined || rest === undefined) return null;
  const fields = rest.split(" ");
  const cpuTicks = Number(fields[11]) + Number(fields[12]);
  return {
    pid,
    name,
    state: fields[0] ?? "",
    parent: Number(fields[1]),
    cpuTicks,
    startTicks: Number(fields[19]),
    residentPages: Number(fields[21]),
  };
}

export function processIds(files: SystemFiles): number[] {
  return files.list("/proc").map(Number).filter(Number.isInteger);
}
