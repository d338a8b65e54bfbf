import { type Finding, finding } from "../../model/finding.ts";
import type { ViewContext } from "../../model/source.ts";
import { levelSeverity } from "../../render/levels.ts";
import { counted, formatPercent } from "../../render/units.ts";
import type { Processes } from "./collect.ts";
import type { ProcessesOptions } from "./options.ts";

export function zombieSentence({ zombies, zombie_parent: parent }: Processes): string {
  const origin = parent && `, ${zombies > 1 ? "chiefly " : ""}left by ${parent.name} (${parent.pid})`;
  return `${counted(zombies, "zombie process", "zombie processes")}${origin ?? ""}`;
}

export function alerts(data: Processes, options: ProcessesOptions, { display }: ViewContext): Finding[] {
  const percent = (ratio: number | null) => formatPercent(ratio ?? 0, display).trim();
  return [
    ...data.top.flatMap(({ name, memory_ratio, cpu_cores }) => [
      ...finding(
        levelSeverity(options.memory, memory_ratio),
        () => `${name} uses ${percent(memory_ratio)} of the memory`,
      ),
      ...finding(levelSeverity(options.cpu, cpu_cores), () => `${name} uses ${percent(cpu_cores)} of a core`),
    ]),
    ...finding(
      levelSeverity(options.zombies, data.zombies),
      () => `there ${data.zombies === 1 ? "is" : "are"} ${zombieSentence(data)}`,
    ),
  ];
}
