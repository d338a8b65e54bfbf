import type { SectionContext } from "../../model/source.ts";
import type { Block, Column } from "../../render/blocks.ts";
import { levelText } from "../../render/levels.ts";
import type { Content } from "../../render/text.ts";
import { formatPercent, formatSize } from "../../render/units.ts";
import { zombieSentence } from "./alerts.ts";
import type { Processes, TopConsumer } from "./collect.ts";
import type { ProcessesOptions } from "./options.ts";

type Context = SectionContext<ProcessesOptions>;

export function memoryText(
  { memory_bytes, memory_ratio }: TopConsumer,
  { options, display }: Context,
): Content {
  const text = memory_bytes === null ? "-" : formatSize(memory_bytes, display);
  return levelText(text, options.memory, memory_ratio, display.color);
}

export function cpuText({ cpu_cores }: TopConsumer, { options, display }: Context): Content {
  const text = cpu_cores === null ? "-" : formatPercent(cpu_cores, display);
  return levelText(text, options.cpu, cpu_cores, display.color);
}

export function view(data: Processes, context: Context): Block[] {
  const { options, display } = context;
  const isByUnit = options.by === "unit";
  const identity: Column[] = [
    { header: "PID", align: "right", dropOrder: 2 },
    { header: "User", overflow: "cut", dropOrder: 1 },
  ];
  const columns: Column[] = [
    { header: isByUnit ? "Unit" : "Process", overflow: "cut-middle" },
    ...(isByUnit ? [] : identity),
    { header: "Memory", align: "right" },
    { header: options.top_cpu > 0 ? "CPU" : "", align: "right" },
  ];
  const rows = data.top.map((each) => [
    each.name,
    ...(isByUnit ? [] : [String(each.pid), each.user ?? "-"]),
    memoryText(each, context),
    options.top_cpu > 0 ? cpuText(each, context) : "",
  ]);
  const lines =
    data.zombies > 0 ? [levelText(zombieSentence(data), options.zombies, data.zombies, display.color)] : [];
  return [
    { kind: "table", columns, rows },
    { kind: "lines", lines },
  ];
}
