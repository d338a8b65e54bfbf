import { cpuPercents, diskRates, type Members, networkRates } from "../probes/counters.ts";
import { cpuFrequencies } from "../probes/cpu.ts";
import type { Filesystem } from "../probes/filesystems/filesystem.ts";
import { isVirtualInterface } from "../probes/interfaces.ts";
import { LOAD_MINUTES } from "../probes/system.ts";
import { generalInfo } from "../sections/general_info/index.ts";
import { storage } from "../sections/storage/index.ts";
import { temperature } from "../sections/temperature/index.ts";
import { fractionValue, type NumberForm, numberValue, quantityValue } from "../template/value.ts";
import { ratioOf } from "../util/numbers.ts";
import { type Field, fieldsFrom, type Query, type Reducer } from "./field.ts";
import { memoryAmounts, selectedDisk } from "./usage.ts";

const GIGA = 1e9;
const MEGA = 1e6;

function reduce(values: number[], reducer: Reducer): number | null {
  if (values.length === 0) return null;
  const sum = values.reduce((total, value) => total + value, 0);
  return { sum, mean: sum / values.length, min: Math.min(...values), max: Math.max(...values) }[reducer];
}

function memberName({ selector, reducer }: Query): string | null {
  return reducer === null ? selector : null;
}

/** One member's figure, or all reduced to one. */
function pick(
  members: Members,
  query: Query,
  usual: Reducer,
  counts: (name: string) => boolean = () => true,
): number | null {
  const name = memberName(query);
  if (name !== null) return members.get(name) ?? null;
  return reduce(
    [...members].flatMap(([member, value]) => (counts(member) ? value : [])),
    query.reducer ?? usual,
  );
}

function token(
  name: string,
  help: string,
  selects: string | undefined,
  form: Partial<NumberForm>,
  read: (query: Query) => Promise<number | null>,
): Field {
  return { name, help, selects, read: async (query) => numberValue(await read(query), form) };
}

function memoryTokens(kind: "memory" | "swap"): Field[] {
  const form = { width: 4, digits: 1 };
  const amounts = memoryAmounts(kind);
  const size = (name: string, help: string, read: (query: Query) => Promise<number | null>) =>
    token(`${kind}_${name}`, `${help}, in GB`, undefined, { ...form, divisor: GIGA }, read);
  const left = async (query: Query) => (await amounts(query)).free;
  return [
    size(
      "free",
      `Unused ${kind}`,
      kind === "swap" ? left : async (query) => (await query.dataOf(generalInfo)).memory.free_bytes,
    ),
    ...(kind === "memory" ? [size("available", "Available memory", left)] : []),
    size("used", `Used ${kind}`, async (query) => (await amounts(query)).used),
    size("total", `Total ${kind}`, async (query) => (await amounts(query)).total),
    token(`${kind}_percent`, `Used ${kind}, in percent`, undefined, form, async (query) =>
      percent((await amounts(query)).ratio),
    ),
  ];
}

const percent = (ratio: number | null) => (ratio === null ? null : ratio * 100);

async function celsius(query: Query, convert: (celsius: number) => number): Promise<number | null> {
  const name = memberName(query);
  const readings = (await query.dataOf(temperature)).filter(
    ({ label, sensor, chip }) => name === null || [label, sensor, chip].includes(name),
  );
  return reduce(
    readings.flatMap((reading) => (reading.celsius === null ? [] : convert(reading.celsius))),
    query.reducer ?? "max",
  );
}

async function chosenDisks(query: Query): Promise<Filesystem[]> {
  if (memberName(query) === null) return query.dataOf(storage);
  const disk = await selectedDisk(query);
  return disk ? [disk] : [];
}

async function diskFigure(
  query: Query,
  figure: (disk: Filesystem) => number | null,
  reducer = query.reducer ?? "sum",
): Promise<number | null> {
  return reduce(
    (await chosenDisks(query)).flatMap((disk) => figure(disk) ?? []),
    reducer,
  );
}

/** A sum of percentages would pass 100, so the default is the share of all the disks together. */
async function diskPercent(query: Query): Promise<number | null> {
  if (query.reducer && query.reducer !== "sum") return diskFigure(query, (disk) => percent(disk.used_ratio));
  const [used, left] = [
    await diskFigure(query, (disk) => disk.used_bytes),
    await diskFigure(query, (disk) => disk.available_bytes),
  ];
  return percent(ratioOf(used, (used ?? 0) + (left ?? 0)));
}

function clockForm(seconds: number): string {
  return [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60]
    .map((part) => String(part).padStart(2, "0"))
    .join(":");
}

/** ironbar's 25 tokens: bare numbers, whose names are matched exactly. */
export const TOKENS: Field[] = [
  token("cpu_frequency", "CPU frequency in GHz", "CPU", { divisor: GIGA, digits: 2 }, async (query) =>
    pick(new Map([...cpuFrequencies(query.host)].map(([cpu, mhz]) => [cpu, mhz * MEGA])), query, "mean"),
  ),
  token("cpu_percent", "CPU use in percent", "CPU", { width: 2 }, async (query) =>
    pick(await cpuPercents(query.host), query, "mean"),
  ),
  ...memoryTokens("memory"),
  ...memoryTokens("swap"),
  token("temp_c", "The hottest sensor, in Celsius", "SENSOR", {}, (query) =>
    celsius(query, (degrees) => degrees),
  ),
  token("temp_f", "The hottest sensor, in Fahrenheit", "SENSOR", {}, (query) =>
    celsius(query, (degrees) => degrees * 1.8 + 32),
  ),
  token("disk_free", "Available space, in GB", "PATH", { divisor: GIGA }, (query) =>
    diskFigure(query, (disk) => disk.available_bytes),
  ),
  token("disk_used", "Used space, in GB", "PATH", { divisor: GIGA }, (query) =>
    diskFigure(query, (disk) => disk.used_bytes),
  ),
  token("disk_total", "Total space, in GB", "PATH", { divisor: GIGA }, (query) =>
    diskFigure(query, (disk) => disk.total_bytes),
  ),
  {
    name: "disk_percent",
    help: "Used space in percent, as df has it",
    selects: "PATH",
    async read(query) {
      const value = numberValue(await diskPercent(query));
      return value.number === null
        ? value
        : { ...value, lines: [String(Math.ceil(Number(value.number.toPrecision(15))))] };
    },
  },
  ...(["read", "write"] as const).map((direction) =>
    token(
      `disk_${direction}`,
      `The disks' ${direction} rate, in MB/s`,
      "PATH",
      { divisor: MEGA },
      async (query) =>
        reduce(
          [...(await diskRates(query.host, await chosenDisks(query), direction)).values()],
          query.reducer ?? "sum",
        ),
    ),
  ),
  ...(["down", "up"] as const).map((direction) =>
    token(
      `net_${direction}`,
      `The ${direction}load rate, in Mb/s`,
      "INTERFACE",
      { divisor: MEGA / 8 },
      async (query) =>
        pick(await networkRates(query.host, direction), query, "sum", (name) => !isVirtualInterface(name)),
    ),
  ),
  ...fieldsFrom((query) => query.dataOf(generalInfo), {
    ...Object.fromEntries(
      LOAD_MINUTES.map((minutes, index) => [
        `load_average_${minutes}`,
        [`The load over ${minutes} min`, ({ load }, { display }) => fractionValue(load[index], display)],
      ]),
    ),
    uptime: ["The uptime as hours:minutes", ({ uptime_seconds }) => quantityValue(uptime_seconds, clockForm)],
  }),
];
