import { type Finding, levelFinding } from "../../model/finding.ts";
import type { ViewContext } from "../../model/source.ts";
import { counted, formatPercent } from "../../render/units.ts";
import type { Processes } from "./collect.ts";
import type { ProcessesOptions } from "./options.ts";

export function zombieSentence({ zombies, zombie_parent: parent }: Processes): string {
  const origin = parent && `, ${zombies > 1 ? "chiefly " : ""}left by ${parent.name} (${parent.pid})`;
  return `${counted(zombies, "zombie process", "zombie processes")}${origin ?? ""}`;
}

export function alerts(data: Processes, options: ProcessesOptions, { display }: ViewContext): Finding[] {
  const percent = (ratio: number) => formatPercent(ratio, display).trim();
  return [
    ...data.top.flatMap(({ name, memory_ratio, cpu_cores }) => [
      ...levelFinding(
        `process:${name}`,
        options.memory,
        memory_ratio,
        (ratio) => `${name} uses ${percent(ratio)} of the memory`,
      ),
      ...levelFinding(
        `process:${name}`,
        options.cpu,
        cpu_cores,
        (ratio) => `${name} uses ${percent(ratio)} of a core`,
      ),
    ]),
    ...levelFinding(
      "zombies:system",
      options.zombies,
      data.zombies,
      () => `there ${data.zombies === 1 ? "is" : "are"} ${zombieSentence(data)}`,
    ),
  ];
}
