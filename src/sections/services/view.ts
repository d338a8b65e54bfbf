import type { SectionContext } from "../../model/source.ts";
import { type Instance, isNotInstalled, isRestarting, type Service } from "../../probes/services/services.ts";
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

function styleOf(state: Pick<Service, "active_state" | "sub_state">): Style {
  if (state.active_state === "failed" || isRestarting(state)) return RED;
  return state.active_state === "active" ? GREEN : YELLOW;
}

/** The worst state among a wrapper's instances, and which of them are in it. */
function statusOfInstances(instances: Instance[]): Span {
  const rank = (instance: Instance) => FROM_GOOD_TO_BAD.indexOf(styleOf(instance));
  const worst = instances.reduce((found, next) => (rank(next) > rank(found) ? next : found));
  const names = instances
    .filter(({ sub_state }) => sub_state === worst.sub_state)
    .map(({ unit }) => unit.slice(unit.indexOf("@"), unit.lastIndexOf(".")));
  return { text: `${worst.active_state} (${worst.sub_state}) ${names.join(" ")}`, style: styleOf(worst) };
}

export function statusOf(service: Service): Span {
  const { load_state, active_state, sub_state, waiting_on } = service;
  if (active_state === null) return { text: `${UNKNOWN}: ${service.reason}`, style: YELLOW };
  if (isNotInstalled(service)) return { text: "not installed", style: DIM };
  if (waiting_on) return { text: `waiting (${waiting_on})`, style: CYAN };
  if (service.instances) return statusOfInstances(service.instances);
  const text = `${active_state} (${sub_state})`;
  const style = styleOf(service);
  return { text: style !== YELLOW || load_state === "loaded" ? text : `${text}, ${load_state}`, style };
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
