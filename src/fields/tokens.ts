import type { Host } from "../host/host.ts";
import { cpuFrequencies } from "../probes/machine/cpu.ts";
import type { Swap } from "../probes/machine/memory.ts";
import type { GeneralInfo } from "../probes/machine/system.ts";
import { cpuPercents, diskRates, type Members, networkRates } from "../probes/network/counters.ts";
import { isVirtualInterface } from "../probes/network/interfaces.ts";
import type { Filesystem } from "../probes/storage/filesystems/filesystem.ts";
import { storage, temperature } from "../sections/index.ts";
import { memoryAmounts } from "../sections/usage-fields.ts";
import { fractionValue, numberValue, quantityValue, type Value } from "../template/value.ts";
import { ratioOf } from "../util/numbers.ts";
import { fieldsFrom, generalInfoOf, hostOf, type Query, type Reducer, reduce, type Table } from "./field.ts";
import { selectedDisk } from "./usage.ts";

const GIGA = 1e9;
const MEGA = 1e6;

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

const percent = (ratio: number | null) => (ratio === null ? null : ratio * 100);

async function chosenDisks(query: Query): Promise<Filesystem[]> {
  if (memberName(query) === null) return query.dataOf(storage);
  const disk = await selectedDisk(query);
  return disk ? [disk] : [];
}

function clockForm(seconds: number): string {
  return [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60]
    .map((part) => String(part).padStart(2, "0"))
    .join(":");
}

const cpuTokens: Table<Host> = {
  cpu_frequency: [
    "CPU frequency in GHz",
    (host, query) => {
      const hertz = new Map([...cpuFrequencies(host)].map(([cpu, mhz]) => [cpu, mhz * MEGA]));
      return numberValue(pick(hertz, query, "mean"), { divisor: GIGA, digits: 2 });
    },
  ],
  cpu_percent: [
    "CPU use in percent",
    async (host, query) => numberValue(pick(await cpuPercents(host), query, "mean"), { width: 2 }),
  ],
};

const MEMORY_FORM = { width: 4, digits: 1 };
const gigabytes = (bytes: number | null) => numberValue(bytes, { ...MEMORY_FORM, divisor: GIGA });
const usedPercent = (usage: Swap) => numberValue(percent(memoryAmounts(usage).ratio), MEMORY_FORM);

const memoryTokens: Table<GeneralInfo> = {
  memory_free: ["Unused memory, in GB", ({ memory }) => gigabytes(memory.free_bytes)],
  memory_available: ["Available memory, in GB", ({ memory }) => gigabytes(memoryAmounts(memory).free)],
  memory_used: ["Used memory, in GB", ({ memory }) => gigabytes(memory.used_bytes)],
  memory_total: ["Total memory, in GB", ({ memory }) => gigabytes(memory.total_bytes)],
  memory_percent: ["Used memory, in percent", ({ memory }) => usedPercent(memory)],
  swap_free: ["Unused swap, in GB", ({ swap }) => gigabytes(memoryAmounts(swap).free)],
  swap_used: ["Used swap, in GB", ({ swap }) => gigabytes(swap.used_bytes)],
  swap_total: ["Total swap, in GB", ({ swap }) => gigabytes(swap.total_bytes)],
  swap_percent: ["Used swap, in percent", ({ swap }) => usedPercent(swap)],
};

async function chosenCelsius(query: Query): Promise<number[]> {
  const name = memberName(query);
  return (await query.dataOf(temperature))
    .filter(({ label, sensor, chip }) => name === null || [label, sensor, chip].includes(name))
    .flatMap(({ celsius }) => celsius ?? []);
}

const hottest = (degrees: number[], { reducer }: Query) => numberValue(reduce(degrees, reducer ?? "max"));
const fahrenheit = (celsius: number) => celsius * 1.8 + 32;

const temperatureTokens: Table<number[]> = {
  temp_c: ["The hottest sensor, in Celsius", hottest],
  temp_f: ["The hottest sensor, in Fahrenheit", (celsius, query) => hottest(celsius.map(fahrenheit), query)],
};

type Size = `${"available" | "used" | "total"}_bytes`;

function diskBytes(disks: Filesystem[], size: Size, reducer: Reducer | null): number | null {
  const known = disks.flatMap((disk) => disk[size] ?? []);
  return reduce(known, reducer ?? "sum");
}

const diskSpace =
  (size: Size) =>
  (disks: Filesystem[], { reducer }: Query) =>
    numberValue(diskBytes(disks, size, reducer), { divisor: GIGA });

/** A sum of percentages would pass 100, so the default is the share of all the disks together. */
function diskPercent(disks: Filesystem[], { reducer }: Query): Value {
  const [used, left] = [diskBytes(disks, "used_bytes", "sum"), diskBytes(disks, "available_bytes", "sum")];
  const each = disks.flatMap((disk) => percent(disk.used_ratio) ?? []);
  const together = percent(ratioOf(used, (used ?? 0) + (left ?? 0)));
  const value = numberValue(reducer && reducer !== "sum" ? reduce(each, reducer) : together);
  if (value.number === null) return value;
  return { ...value, lines: [String(Math.ceil(Number(value.number.toPrecision(15))))] };
}

const diskRate = (direction: "read" | "write") => async (disks: Filesystem[], query: Query) => {
  const rates = await diskRates(query.host, disks, direction);
  return numberValue(reduce([...rates.values()], query.reducer ?? "sum"), { divisor: MEGA });
};

const diskTokens: Table<Filesystem[]> = {
  disk_free: ["Available space, in GB", diskSpace("available_bytes")],
  disk_used: ["Used space, in GB", diskSpace("used_bytes")],
  disk_total: ["Total space, in GB", diskSpace("total_bytes")],
  disk_percent: ["Used space in percent, as df has it", diskPercent],
  disk_read: ["The disks' read rate, in MB/s", diskRate("read")],
  disk_write: ["The disks' write rate, in MB/s", diskRate("write")],
};

const networkRate = (direction: "down" | "up") => async (host: Host, query: Query) => {
  const rate = pick(await networkRates(host, direction), query, "sum", (name) => !isVirtualInterface(name));
  return numberValue(rate, { divisor: MEGA / 8 });
};

const networkTokens: Table<Host> = {
  net_down: ["The download rate, in Mb/s", networkRate("down")],
  net_up: ["The upload rate, in Mb/s", networkRate("up")],
};

/** ironbar's 25 tokens: bare numbers, whose names are matched exactly. */
export const TOKENS = [
  ...fieldsFrom(hostOf, cpuTokens, "CPU"),
  ...fieldsFrom(generalInfoOf, memoryTokens),
  ...fieldsFrom(chosenCelsius, temperatureTokens, "SENSOR"),
  ...fieldsFrom(chosenDisks, diskTokens, "PATH"),
  ...fieldsFrom(hostOf, networkTokens, "INTERFACE"),
  ...fieldsFrom(generalInfoOf, {
    load_average_1: ["The load over 1 min", ({ load }, { display }) => fractionValue(load[0], display)],
    load_average_5: ["The load over 5 min", ({ load }, { display }) => fractionValue(load[1], display)],
    load_average_15: ["The load over 15 min", ({ load }, { display }) => fractionValue(load[2], display)],
    uptime: ["The uptime as hours:minutes", ({ uptime_seconds }) => quantityValue(uptime_seconds, clockForm)],
  }),
];
