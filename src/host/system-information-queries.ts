// Bundled apart, and loaded only by a worker.
import os from "node:os";
import { cpu } from "systeminformation/cpu";
import { cpuCurrentSpeed } from "systeminformation/cpu-current-speed";
import { cpuTemperature } from "systeminformation/cpu-temperature";
import { fsSize } from "systeminformation/fs-size";
import { mem } from "systeminformation/mem";
import { osInfo } from "systeminformation/os-info";

async function general() {
  const [system, processor, speed, memory] = await Promise.all([osInfo(), cpu(), cpuCurrentSpeed(), mem()]);
  // Windows has no load average, and Node reports zeros there.
  return {
    system,
    processor,
    speed,
    memory,
    uptime: os.uptime(),
    load: process.platform === "win32" ? null : os.loadavg(),
  };
}

export const QUERIES = { general, filesystems: () => fsSize(), temperatures: cpuTemperature };
