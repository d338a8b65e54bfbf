// The view takes its colours from the levels here, so that they agree with the alerts.

import { yellowThenRed } from "../../config/level-option.ts";
import { type Finding, finding, levelFinding, worstFirst } from "../../model/finding.ts";
import type { ViewContext } from "../../model/source.ts";
import type { GeneralInfo } from "../../probes/machine/system.ts";
import { type Levels, levelSeverity, settledLevels } from "../../render/levels.ts";
import { counted, formatFraction, formatPercent, formatSize } from "../../render/units.ts";
import { ratioOf } from "../../util/numbers.ts";
import type { GeneralOptions } from "./options.ts";

/** Starting every service at once loads any machine. */
const SETTLING_SECONDS = 600;

export function loadLevels(data: GeneralInfo, { load_avg }: GeneralOptions): Levels {
  const isSettling = (data.uptime_seconds ?? Infinity) < SETTLING_SECONDS;
  return settledLevels(load_avg, data.load_is_hosts ? null : isSettling ? [] : yellowThenRed(1, 2));
}

/** A quota is rounded up: under half a core, one busy process is still no queue. */
function coresToJudgeBy(
  { cores, limit_cores }: GeneralInfo["cpu"],
  { load_avg }: GeneralOptions,
): number | null {
  return load_avg.levels === "auto" && limit_cores !== null ? Math.ceil(limit_cores) : cores;
}

/** What one of the averages is judged as. By default only the load that all three reach counts. */
export function loadPerCore(
  average: number,
  { load, cpu }: GeneralInfo,
  options: GeneralOptions,
): number | null {
  if (options.load_avg.levels !== "auto")
    return options.load_per_core ? ratioOf(average, cpu.cores) : average;
  const lasting = Math.min(...load.map((each) => each ?? average));
  return ratioOf(lasting, coresToJudgeBy(cpu, options));
}

/** The figures stay those of `free`, and the levels move up by what is set aside or can be had back. */
export function memoryLevels({ memory }: GeneralInfo, options: GeneralOptions): Levels {
  const pool = ratioOf(memory.huge_pages_bytes, memory.total_bytes) ?? 0;
  const reclaimable = ratioOf(memory.reclaimable_bytes, memory.total_bytes) ?? 0;
  const raised = (share: number) => share + pool * (1 - share) + reclaimable;
  return settledLevels(options.memory, yellowThenRed(raised(0.8), raised(0.9)));
}

export function alerts(data: GeneralInfo, options: GeneralOptions, { display }: ViewContext): Finding[] {
  const { memory, swap, cpu } = data;
  const memoryRatio = ratioOf(memory.used_bytes, memory.total_bytes);
  const swapRatio = ratioOf(swap.used_bytes, swap.total_bytes);
  const share = ({ used_bytes, total_bytes }: GeneralInfo["swap"]) =>
    `${formatSize(used_bytes ?? 0, display)} of ${formatSize(total_bytes ?? 0, display)}`;
  const [, , longLoad = null] = data.load;
  const longTerm = longLoad === null ? null : `${formatFraction(longLoad, display)} over 15 minutes`;
  // The 15-minute average alone speaks of trouble that has passed.
  const [worstLoad] = data.load
    .slice(0, 2)
    .filter((load) => load !== null)
    .map((load) => ({
      load,
      severity: levelSeverity(loadLevels(data, options), loadPerCore(load, data, options)),
    }))
    .sort(worstFirst);
  return [
    ...levelFinding("memory:system", memoryLevels(data, options), memoryRatio, (ratio) => {
      const left = formatSize(memory.available_bytes ?? 0, display);
      return {
        message: `memory is ${formatPercent(ratio, display).trim()} used, ${left} left`,
        detail: share(memory),
        next: "ps -eo pid,user,rss,comm --sort=-rss | head",
      };
    }),
    ...levelFinding("swap:system", options.swap, swapRatio, (ratio) => ({
      message: `swap is ${formatPercent(ratio, display).trim()} used`,
      detail: share(swap),
      next: "vmstat 1 5",
    })),
    ...finding("load:system", worstLoad?.severity ?? "ok", () => ({
      message: `load is ${formatFraction(worstLoad?.load ?? 0, display)} on ${counted(coresToJudgeBy(cpu, options) ?? 0, "core")}`,
      detail: cpu.limit_cores === null ? longTerm : `limited to ${formatFraction(cpu.limit_cores, display)}`,
      next: "top -b -n 1 | head -n 20",
    })),
  ];
}

export function unknowns({ memory, load }: GeneralInfo): string[] {
  const figures = { "memory and swap are": memory.used_bytes, "load is": load[0] };
  return Object.entries(figures).flatMap(([what, figure]) => (figure === null ? `${what} unknown` : []));
}
