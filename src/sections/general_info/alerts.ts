import { type Finding, finding, levelFinding, worstFirst } from "../../model/finding.ts";
import type { ViewContext } from "../../model/source.ts";
import type { GeneralInfo } from "../../probes/system.ts";
import { levelSeverity } from "../../render/levels.ts";
import { counted, formatFraction, formatPercent, formatSize } from "../../render/units.ts";
import { ratioOf } from "../../util/numbers.ts";
import type { GeneralOptions } from "./options.ts";

export function alerts(data: GeneralInfo, options: GeneralOptions, { display }: ViewContext): Finding[] {
  const { memory, swap, cpu } = data;
  const memoryRatio = ratioOf(memory.used_bytes, memory.total_bytes);
  const swapRatio = ratioOf(swap.used_bytes, swap.total_bytes);
  // The 15-minute average alone speaks of trouble that has passed.
  const [worstLoad] = data.load
    .slice(0, 2)
    .map((load) => ({ load: load ?? 0, severity: levelSeverity(options.load_avg, ratioOf(load, cpu.cores)) }))
    .sort(worstFirst);
  return [
    ...levelFinding("memory:system", options.memory, memoryRatio, (ratio) => {
      const left = formatSize(memory.available_bytes ?? 0, display);
      return `memory is ${formatPercent(ratio, display).trim()} used, ${left} left`;
    }),
    ...levelFinding(
      "swap:system",
      options.swap,
      swapRatio,
      (ratio) => `swap is ${formatPercent(ratio, display).trim()} used`,
    ),
    ...finding(
      "load:system",
      worstLoad?.severity ?? "ok",
      () => `load is ${formatFraction(worstLoad?.load ?? 0, display)} on ${counted(cpu.cores ?? 0, "core")}`,
    ),
  ];
}
