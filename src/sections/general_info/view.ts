import type { SectionContext } from "../../model/source.ts";
import type { Swap } from "../../probes/machine/memory.ts";
import { type GeneralInfo, LOAD_MINUTES } from "../../probes/machine/system.ts";
import type { Block, Row } from "../../render/blocks.ts";
import type { Display } from "../../render/display.ts";
import { gaugeText, percentShows, ratioStyle } from "../../render/gauge.ts";
import { type Levels, levelText } from "../../render/levels.ts";
import { DIM } from "../../render/style.ts";
import { type Content, joined, styled } from "../../render/text.ts";
import { formatDuration } from "../../render/time.ts";
import { counted, formatFraction, formatFrequency, formatSize, UNKNOWN } from "../../render/units.ts";
import { ratioOf } from "../../util/numbers.ts";
import { loadLevels, loadPerCore, memoryLevels } from "./alerts.ts";
import { type GeneralOptions, ROWS, type RowName, type RowOptions } from "./options.ts";

type Context = SectionContext<GeneralOptions>;

const unknown = styled(UNKNOWN, DIM);

/** The name without trademarks, nominal speed and filler. */
export function shortCpuModel(model: string): string {
  const filler = /\((?:R|TM)\)|@ [\d.]+ ?GHz|\b(?:CPU|\w+-Core Processor|Processor$|with Radeon.*)/gi;
  return model.replace(filler, "").replace(/\s+/g, " ").trim() || model;
}

export function loadAverageText(load: number, data: GeneralInfo, { options, display }: Context): Content {
  return levelText(
    formatFraction(load, display),
    loadLevels(data, options),
    loadPerCore(load, data, options),
    display.color,
  );
}

export function frequencyText(megahertz: number, { options, display }: Context): Content {
  return levelText(formatFrequency(megahertz, display), options.cpu_frequency, megahertz, display.color);
}

function loadText(data: GeneralInfo, context: Context): Content {
  const parts = data.load.flatMap((value, index) =>
    value === null ? [] : [[loadAverageText(value, data, context), ` (${LOAD_MINUTES[index]}m)`]],
  );
  if (parts.length === 0) return unknown;
  return [joined(parts, ", "), data.load_is_hosts ? styled(" on the host", DIM) : ""];
}

function usageText(
  usage: Swap,
  others: Record<string, number | null>,
  levels: Levels,
  display: Display,
): Content {
  const ratio = ratioOf(usage.used_bytes, usage.total_bytes);
  const known = Object.entries(others).flatMap(([label, bytes]) =>
    bytes === null ? [] : `${formatSize(bytes, display)} ${label}`,
  );
  if (ratio === null || usage.used_bytes === null) return joined([[unknown, " used"], ...known], ", ");
  const used = styled(formatSize(usage.used_bytes, display), ratioStyle(ratio, levels, display));
  const figures = joined([[used, " used"], ...known], ", ");
  if (display.percent.type === null) return figures;
  const gauge = gaugeText(ratio, levels, display);
  return percentShows("hide-others", display) ? gauge : [gauge, " ", figures];
}

function memoryText(data: GeneralInfo, { options, display }: Context): Content {
  const { memory } = data;
  if (memory.total_bytes === null) return unknown;
  const others = {
    available: memory.available_bytes,
    [memory.container_limit ? "limit" : "total"]: memory.total_bytes,
    "in huge pages": memory.huge_pages_bytes || null,
  };
  return usageText(memory, others, memoryLevels(data, options), display);
}

function cpuText({ cpu }: GeneralInfo, context: Context): Content {
  const parts = [
    cpu.model === null ? [] : [shortCpuModel(cpu.model)],
    cpu.cores === null ? [] : [counted(cpu.cores, "core")],
    cpu.limit_cores === null ? [] : [`limited to ${formatFraction(cpu.limit_cores, context.display)}`],
    cpu.frequency_mhz === null ? [] : [frequencyText(cpu.frequency_mhz, context)],
  ].flat();
  return parts.length > 0 ? joined(parts, ", ") : unknown;
}

/** A row's usual value; null for a row that does not apply, as swap where there is none. */
export function rowText(row: RowName, data: GeneralInfo, context: Context): Content | null {
  const { options, display } = context;
  const { swap, uptime_seconds } = data;
  const texts: Record<RowName, () => Content | null> = {
    host: () => data.hostname ?? unknown,
    os: () => data.os ?? unknown,
    kernel: () => data.kernel ?? unknown,
    uptime: () => (uptime_seconds === null ? unknown : formatDuration(uptime_seconds, display)),
    load: () => loadText(data, context),
    memory: () => memoryText(data, context),
    swap: () =>
      swap.total_bytes ? usageText(swap, { total: swap.total_bytes }, options.swap, display) : null,
    cpu: () => cpuText(data, context),
  };
  return texts[row]();
}

/** The row's key goes before the first of its lines. */
export function keyedRows({ row, key, icon }: RowOptions, lines: Content[]): Row[] {
  const [usualKey, usualIcon] = ROWS[row];
  return lines.map((value, index) => ({
    key: index === 0 ? (key ?? usualKey) : "",
    icon: icon ?? usualIcon,
    value,
  }));
}

export function view(data: GeneralInfo, context: Context): Block[] {
  const rows = context.options.rows.flatMap((row) => {
    const value = rowText(row.row, data, context);
    return keyedRows(row, value === null ? [] : [value]);
  });
  return [{ kind: "rows", rows }];
}

export const hasTemplates = ({ rows }: GeneralOptions) => rows.some(({ format }) => format !== "");
