import { type Finding, levelFinding, type Wording } from "../../model/finding.ts";
import type { ViewContext } from "../../model/source.ts";
import { counted, formatPercent } from "../../render/units.ts";
import type { Processes, TopConsumer } from "./collect.ts";
import type { ProcessesOptions } from "./options.ts";

export function zombieSentence({ zombies, zombie_parent: parent }: Processes): string {
  const origin = parent && `, ${zombies > 1 ? "chiefly " : ""}left by ${parent.name} (${parent.pid})`;
  return `${counted(zombies, "zombie process", "zombie processes")}${origin ?? ""}`;
}

function whose({ pid, user }: TopConsumer): Omit<Wording, "message"> {
  if (pid === null) return { next: "systemd-cgtop -b -n 2" };
  return { detail: `pid ${pid}${user === null ? "" : ` of ${user}`}`, next: `top -b -n 1 -p ${pid}` };
}

export function alerts(data: Processes, options: ProcessesOptions, { display }: ViewContext): Finding[] {
  const percent = (ratio: number) => formatPercent(ratio, display).trim();
  const { zombies, zombie_parent: parent } = data;
  return [
    ...data.top.flatMap((each) => [
      ...levelFinding(`process:${each.name}/memory`, options.memory, each.memory_ratio, (ratio) => ({
        message: `${each.name} uses ${percent(ratio)} of the memory`,
        ...whose(each),
      })),
      ...levelFinding(`process:${each.name}/cpu`, options.cpu, each.cpu_cores, (ratio) => ({
        message: `${each.name} uses ${percent(ratio)} of a core`,
        ...whose(each),
      })),
    ]),
    ...levelFinding("zombies:system", options.zombies, zombies, () => ({
      message: `there ${zombies === 1 ? "is" : "are"} ${zombieSentence(data)}`,
      next: parent && `ps -f -p ${parent.pid} --ppid ${parent.pid}`,
    })),
  ];
}
