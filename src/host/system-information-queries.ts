// Bundled apart, and loaded only by a worker.
import os from "node:os";
import { battery } from "systeminformation/battery";
import { cpu } from "systeminformation/cpu";
import { cpuCurrentSpeed } from "systeminformation/cpu-current-speed";
import { cpuTemperature } from "systeminformation/cpu-temperature";
import { fsSize } from "systeminformation/fs-size";
import { gpu } from "systeminformation/gpu";
import { mem } from "systeminformation/mem";
import { osInfo } from "systeminformation/os-info";
import { system } from "systeminformation/system";

async function general() {
  const [release, processor, speed, memory] = await Promise.all([osInfo(), cpu(), cpuCurrentSpeed(), mem()]);
  // Windows has no load average, and Node reports zeros there.
  return {
    system: release,
    processor,
    speed,
    memory,
    uptime: os.uptime(),
    load: process.platform === "win32" ? null : os.loadavg(),
  };
}

export const QUERIES = {
  general,
  filesystems: () => fsSize(),
  temperatures: cpuTemperature,
  system,
  gpus: gpu,
  batteries: battery,
};
