import type { SectionContext, Templates } from "../../model/source.ts";
import { type GeneralInfo, LOAD_MINUTES } from "../../probes/machine/system.ts";
import type { Block } from "../../render/blocks.ts";
import type { Display } from "../../render/display.ts";
import { formatDuration } from "../../render/time.ts";
import type { FieldTable } from "../../template/field-table.ts";
import { fractionValue, numberValue, quantityValue } from "../../template/value.ts";
import { argumentsOf, defineFields } from "../field-set.ts";
import { barValue, memoryAmounts, percentageValue, sizeFields } from "../usage-fields.ts";
import { memoryLevels } from "./alerts.ts";
import type { GeneralOptions, RowName } from "./options.ts";
import { frequencyText, keyedRows, loadAverageText, rowText, shortCpuModel } from "./view.ts";

type Table = FieldTable<GeneralInfo, SectionContext<GeneralOptions>>;

function usageFields(kind: "memory" | "swap"): Table {
  const amounts = (data: GeneralInfo) => memoryAmounts(data[kind]);
  const levels = (data: GeneralInfo, options: GeneralOptions) =>
    kind === "memory" ? memoryLevels(data, options) : options.swap;
  const { used, total, free } = sizeFields(kind, amounts);
  return {
    used,
    total,
    percentage: [
      `The share of ${kind} in use`,
      (data, { options, display }) => percentageValue(amounts(data).ratio, levels(data, options), display),
    ],
    "percentage-bar": [
      `A bar of the ${kind} in use`,
      (data, { options, display }) => barValue(amounts(data).ratio, levels(data, options), display),
    ],
    available: free,
  };
}

const loadFields: Table = Object.fromEntries(
  LOAD_MINUTES.map((minutes, index): [string, Table[string]] => [
    `load${minutes}`,
    [
      `The load over ${minutes} min`,
      (data, context) => {
        const value = fractionValue(data.load[index], context.display);
        return value.number === null
          ? value
          : { ...value, lines: [loadAverageText(value.number, data, context)] };
      },
    ],
  ]),
);

const uptimePart =
  (unitSeconds: number, modulus: number) =>
  ({ uptime_seconds }: GeneralInfo) =>
    numberValue(uptime_seconds === null ? null : Math.floor(uptime_seconds / unitSeconds) % modulus);

/** These need none of the section's options, so the general fields offer them too. */
export const SYSTEM_FIELDS = {
  hostname: ["The host name", ({ hostname }) => hostname],
  os: ["The operating system", ({ os }) => os],
  release: ["The kernel's release", ({ kernel }) => kernel],
  uptime: [
    "The uptime in words",
    (data, { display }) => quantityValue(data.uptime_seconds, (seconds) => formatDuration(seconds, display)),
  ],
  days: ["Whole days up", uptimePart(86_400, Infinity)],
  hours: ["Hours beyond the days", uptimePart(3600, 24)],
  minutes: ["Minutes beyond the hours", uptimePart(60, 60)],
  seconds: ["Seconds beyond the minutes", uptimePart(1, 60)],
  cpuName: ["The CPU's model", ({ cpu }) => cpu.model && shortCpuModel(cpu.model)],
  cores: ["Logical CPUs online", ({ cpu }) => numberValue(cpu.cores)],
} satisfies FieldTable<GeneralInfo, { display: Display }>;

const { hostname, os, release, uptime, days, hours, minutes, seconds, cpuName, cores } = SYSTEM_FIELDS;

export const ROW_FIELDS: Record<RowName, Table> = {
  host: { name: hostname },
  os: { name: os },
  kernel: { release },
  uptime: { formatted: uptime, days, hours, minutes, seconds },
  load: loadFields,
  memory: usageFields("memory"),
  swap: usageFields("swap"),
  cpu: {
    name: cpuName,
    cores,
    frequency: [
      "The CPU's frequency",
      ({ cpu }, context) => quantityValue(cpu.frequency_mhz, (mhz) => frequencyText(mhz, context)),
    ],
  },
};

const rowNames = Object.keys(ROW_FIELDS) as RowName[];

/** Each row as it is usually printed, then every row's own fields as `memory.used` and so on. */
const sectionFields: Table = Object.fromEntries([
  ...rowNames.map((row): [string, Table[string]] => [
    row,
    [`The ${row} row`, (data, context) => rowText(row, data, context)],
  ]),
  ...rowNames.flatMap((row) =>
    Object.entries(ROW_FIELDS[row]).map(([name, field]) => [`${row}.${name}`, field]),
  ),
]);

async function format(
  data: GeneralInfo,
  context: SectionContext<GeneralOptions>,
  templates: Templates,
): Promise<Block[]> {
  const { options } = context;
  if (options.format !== "") {
    const lines = await templates.evaluate(options.format, argumentsOf(sectionFields, data, context));
    return [{ kind: "lines", lines }];
  }
  const rows = options.rows.map(async (row) => {
    const usual = rowText(row.row, data, context);
    if (usual === null) return [];
    return keyedRows(
      row,
      row.format === ""
        ? [usual]
        : await templates.evaluate(row.format, argumentsOf(ROW_FIELDS[row.row], data, context)),
    );
  });
  return [{ kind: "rows", rows: (await Promise.all(rows)).flat() }];
}

export const fields = defineFields({ items: (data: GeneralInfo) => [data], fields: sectionFields, format });
