import type { Templates } from "../../model/source.ts";
import { type GeneralInfo, LOAD_MINUTES } from "../../probes/system.ts";
import type { Block } from "../../render/blocks.ts";
import { formatDuration } from "../../render/time.ts";
import { fractionValue, numberValue, quantityValue, sizeValue, textValue } from "../../template/value.ts";
import { ratioOf } from "../../util/numbers.ts";
import { argumentsOf, defineFields, type FieldContext, type FieldTable } from "../field-set.ts";
import { barValue, percentageValue } from "../usage-fields.ts";
import type { GeneralOptions, RowName } from "./options.ts";
import { frequencyText, keyedRows, loadAverageText, rowText, shortCpuModel } from "./view.ts";

type Table = FieldTable<GeneralInfo, GeneralOptions>;

function usageFields(kind: "memory" | "swap"): Table {
  const ratio = (data: GeneralInfo) => ratioOf(data[kind].used_bytes, data[kind].total_bytes);
  const left = ({ [kind]: { total_bytes, used_bytes } }: GeneralInfo) =>
    total_bytes === null || used_bytes === null ? null : total_bytes - used_bytes;
  return {
    used: [`Used ${kind}`, (data, { display }) => sizeValue(data[kind].used_bytes, display)],
    total: [`Total ${kind}`, (data, { display }) => sizeValue(data[kind].total_bytes, display)],
    percentage: [
      `The share of ${kind} in use`,
      (data, { options, display }) => percentageValue(ratio(data), options[kind], display),
    ],
    "percentage-bar": [
      `A bar of the ${kind} in use`,
      (data, { options, display }) => barValue(ratio(data), options[kind], display),
    ],
    available: [`Available ${kind}`, (data, { display }) => sizeValue(left(data), display)],
  };
}

const loadFields: Table = Object.fromEntries(
  LOAD_MINUTES.map((minutes, index): [string, Table[string]] => [
    `load${minutes}`,
    [
      `The load over ${minutes} min`,
      ({ load, cpu }, { options, display }) => {
        const value = fractionValue(load[index], display);
        return value.number === null
          ? value
          : { ...value, lines: [loadAverageText(value.number, cpu, options, display)] };
      },
    ],
  ]),
);

export const ROW_FIELDS: Record<RowName, Table> = {
  host: { name: ["The host name", (data) => textValue(data.hostname)] },
  os: { name: ["The operating system", (data) => textValue(data.os)] },
  kernel: { release: ["The kernel's release", (data) => textValue(data.kernel)] },
  uptime: {
    formatted: [
      "The uptime in words",
      (data, { display }) =>
        quantityValue(data.uptime_seconds, (seconds) => formatDuration(seconds, display)),
    ],
    days: ["Whole days up", (data) => uptimePart(data, 86_400, Infinity)],
    hours: ["Hours beyond the days", (data) => uptimePart(data, 3600, 24)],
    minutes: ["Minutes beyond the hours", (data) => uptimePart(data, 60, 60)],
    seconds: ["Seconds beyond the minutes", (data) => uptimePart(data, 1, 60)],
  },
  load: loadFields,
  memory: usageFields("memory"),
  swap: usageFields("swap"),
  cpu: {
    name: ["The CPU's model", ({ cpu }) => textValue(cpu.model && shortCpuModel(cpu.model))],
    cores: ["Logical CPUs online", ({ cpu }) => numberValue(cpu.cores)],
    frequency: [
      "The CPU's frequency",
      ({ cpu }, { options, display }) =>
        quantityValue(cpu.frequency_mhz, (mhz) => frequencyText(mhz, options, display)),
    ],
  },
};

export function uptimePart({ uptime_seconds }: GeneralInfo, unitSeconds: number, modulus: number) {
  return numberValue(uptime_seconds === null ? null : Math.floor(uptime_seconds / unitSeconds) % modulus);
}

const rowNames = Object.keys(ROW_FIELDS) as RowName[];

/** Each row as it is usually printed, then every row's own fields as `memory.used` and so on. */
const sectionFields: Table = Object.fromEntries([
  ...rowNames.map((row): [string, Table[string]] => [
    row,
    [`The ${row} row`, (data, { options, display }) => textValue(rowText(row, data, options, display))],
  ]),
  ...rowNames.flatMap((row) =>
    Object.entries(ROW_FIELDS[row]).map(([name, field]) => [`${row}.${name}`, field]),
  ),
]);

async function format(
  data: GeneralInfo,
  context: FieldContext<GeneralOptions>,
  templates: Templates,
): Promise<Block[]> {
  const { options, display } = context;
  if (options.format !== "") {
    return [
      {
        kind: "lines",
        lines: await templates.evaluate(options.format, argumentsOf(sectionFields, data, context)),
      },
    ];
  }
  const rows = options.rows.map(async (row) => {
    const usual = rowText(row.row, data, options, display);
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
