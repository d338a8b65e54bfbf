// Invented services for the checks that the sample makes.

import fs from "node:fs";
import { RUNNING } from "./bus.ts";
import { sampler } from "./sampled.ts";
import { bootedMachine } from "./systemd-checks.ts";

export const WANTED = { UnitFileState: ["s", "enabled"], WantedBy: ["as", ["multi-user.target"]] };

/** The files of `app.service` and its processes, which are numbered from 70. */
export function appProcesses(...processes) {
  const stats = processes.map(({ state = "S", ticks = 0 }, at) => [
    `/proc/${70 + at}/stat`,
    `${70 + at} (app) ${state} 1${" 0".repeat(9)} ${ticks}${" 0".repeat(7)} ${500 + at} 0 0`,
  ]);
  return {
    "/sys/fs/cgroup/cgroup.controllers": "",
    "/sys/fs/cgroup/system.slice/app.service/cgroup.procs": processes.map((_, at) => `${70 + at}\n`).join(""),
    ...Object.fromEntries(stats),
  };
}

export function startUpgrade(machine) {
  machine.write({ "/var/lib/dpkg/lock": "" });
  const { ino } = fs.statSync(machine.path("/var/lib/dpkg/lock"));
  machine.write({ "/proc/locks": `1: POSIX  ADVISORY  WRITE 9 08:01:${ino} 0 EOF\n` });
}

/** `units` may be changed later. `twice` gives the result of the second of two samples. */
export async function sampledByRoot(check, units, settings) {
  units["multi-user.target"] ??= RUNNING;
  const machine = await bootedMachine(units, settings);
  const samples = sampler(machine, check, { uid: 0 });
  const twice = async () => {
    await samples.sample();
    return samples.sample();
  };
  return { machine, ...samples, twice };
}
