import { type Finding, finding, levelFinding, worstFirst } from "../../model/finding.ts";
import type { ViewContext } from "../../model/source.ts";
import type { GeneralInfo } from "../../probes/system.ts";
import { levelSeverity } from "../../render/levels.ts";
import { counted, formatFraction, formatPercent, formatSize } from "../../render/units.ts";
import { ratioOf } from "../../util/numbers.ts";
import { loadLevels, loadPerCore, memoryLevels } from "./levels.ts";
import type { GeneralOptions } from "./options.ts";

export function alerts(data: GeneralInfo, options: GeneralOptions, { display }: ViewContext): Finding[] {
  const { memory, swap, cpu } = data;
  const memoryRatio = ratioOf(memory.used_bytes, memory.total_bytes);
  const swapRatio = ratioOf(swap.used_bytes, swap.total_bytes);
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
        next: "ps -eo pid,user,rss,comm --sort=-rss | head",
      };
    }),
    ...levelFinding("swap:system", options.swap, swapRatio, (ratio) => ({
      message: `swap is ${formatPercent(ratio, display).trim()} used`,
      next: "vmstat 1 5",
    })),
    ...finding("load:system", worstLoad?.severity ?? "ok", () => ({
      message: `load is ${formatFraction(worstLoad?.load ?? 0, display)} on ${counted(cpu.cores ?? 0, "core")}`,
      detail: cpu.limit_cores === null ? null : `limited to ${formatFraction(cpu.limit_cores, display)}`,
      next: "top -b -n 1 | head -n 20",
    })),
  ];
}
