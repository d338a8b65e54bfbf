// Colours and alerts both come from here, so that they agree.

import { yellowThenRed } from "../../config/colour-option.ts";
import type { GeneralInfo } from "../../probes/system.ts";
import { type Levels, settledLevels } from "../../render/levels.ts";
import { ratioOf } from "../../util/numbers.ts";
import type { GeneralOptions } from "./options.ts";

/** Starting every service at once loads any machine. */
const SETTLING_SECONDS = 600;

export function loadLevels(data: GeneralInfo, { load_avg }: GeneralOptions): Levels {
  const isSettling = (data.uptime_seconds ?? Infinity) < SETTLING_SECONDS;
  return settledLevels(load_avg, data.load_is_hosts ? null : isSettling ? [] : yellowThenRed(1, 2));
}

/** What one of the averages is judged as. By default only the load that all three reach counts. */
export function loadPerCore(
  average: number,
  { load, cpu }: GeneralInfo,
  options: GeneralOptions,
): number | null {
  if (options.load_avg.levels !== "auto") return ratioOf(average, cpu.cores);
  const lasting = Math.min(...load.map((each) => each ?? average));
  // Under a quota of half a core, one busy process is still no queue.
  return ratioOf(lasting, cpu.limit_cores === null ? cpu.cores : Math.ceil(cpu.limit_cores));
}

/** The figures stay those of `free`, and the levels move up by what is set aside or can be had back. */
export function memoryLevels({ memory }: GeneralInfo, options: GeneralOptions): Levels {
  const pool = ratioOf(memory.huge_pages_bytes, memory.total_bytes) ?? 0;
  const reclaimable = ratioOf(memory.reclaimable_bytes, memory.total_bytes) ?? 0;
  const raised = (share: number) => share + pool * (1 - share) + reclaimable;
  return settledLevels(options.memory, yellowThenRed(raised(0.8), raised(0.9)));
}
