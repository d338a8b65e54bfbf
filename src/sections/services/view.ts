import type { SectionContext } from "../../model/source.ts";
import { isNotInstalled, isRestarting, type Service } from "../../probes/services/services.ts";
import { type Block, type Column, moreNote, worstItems } from "../../render/blocks.ts";
import { levelStyle } from "../../render/levels.ts";
import { CYAN, DIM, GREEN, PLAIN, RED, type Style, YELLOW } from "../../render/style.ts";
import { type Content, type Span, styled } from "../../render/text.ts";
import { formatSize, UNKNOWN } from "../../render/units.ts";
import { shownName } from "./alerts.ts";
import { isAllOptional, type ServicesOptions } from "./options.ts";

type Context = SectionContext<ServicesOptions>;

const COLUMNS: Column[] = [
  { header: "Service", overflow: "cut" },
  { header: "Status", overflow: "cut" },
  { header: "Memory", dropOrder: 1 },
];

const FROM_GOOD_TO_BAD: Style[] = [GREEN, CYAN, DIM, YELLOW, RED];

export function statusOf(service: Service): Span {
  const { load_state, active_state, sub_state, waiting_on } = service;
  if (active_state === null) return { text: `${UNKNOWN}: ${service.reason}`, style: YELLOW };
  if (isNotInstalled(service)) return { text: "not installed", style: DIM };
  if (waiting_on) return { text: `waiting (${waiting_on})`, style: CYAN };
  const text = `${active_state} (${sub_state})`;
  if (active_state === "failed" || isRestarting(service)) return { text, style: RED };
  if (active_state === "active") return { text, style: GREEN };
  return { text: load_state === "loaded" ? text : `${text}, ${load_state}`, style: YELLOW };
}

export function badness(service: Service): number {
  return FROM_GOOD_TO_BAD.indexOf(statusOf(service).style);
}

export function memoryText({ name, memory_bytes }: Service, { options, display }: Context): Content {
  if (memory_bytes === null) return "-";
  const levels = options.entries[name]?.memory_usage;
  return styled(
    formatSize(memory_bytes, display),
    levels ? levelStyle(levels, memory_bytes, display.color) : PLAIN,
  );
}

export const isSilentIfAbsent = isAllOptional;

export function view(services: Service[], context: Context): Block[] {
  const { options } = context;
  const { shown, hidden } = worstItems(services, options.max_rows, badness);
  const rows = shown.map((service) => [
    shownName(service, options),
    statusOf(service),
    ...(service.reason ? [] : [isNotInstalled(service) ? "" : memoryText(service, context)]),
  ]);
  return [{ kind: "table", columns: COLUMNS, rows }, ...moreNote(hidden)];
}
