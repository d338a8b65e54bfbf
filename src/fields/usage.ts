import path from "node:path";
import type { Host } from "../host/host.ts";
import { pathAndParents } from "../host/mounts.ts";
import type { Filesystem } from "../probes/filesystems/filesystem.ts";
import type { Display } from "../render/display.ts";
import { BOLD } from "../render/style.ts";
import { type Content, styled } from "../render/text.ts";
import { formatSize } from "../render/units.ts";
import { generalInfo } from "../sections/general_info/index.ts";
import { storage } from "../sections/storage/index.ts";
import { tagPercentage } from "../template/percentage.ts";
import { linesValue, listValue, sizeValue, textValue, UNSET, type Value } from "../template/value.ts";
import { ratioOf } from "../util/numbers.ts";
import { type Field, fieldsFrom, type Query } from "./field.ts";

interface Amounts {
  used: number | null;
  free: number | null;
  total: number | null;
  ratio: number | null;
}

function percentValue(ratio: number | null | undefined, ofFree: boolean): Value {
  if (ratio === null || ratio === undefined) return UNSET;
  const share = ofFree ? 1 - ratio : ratio;
  return textValue(tagPercentage(share, ofFree), share * 100);
}

function summary({ used, total, ratio }: Amounts, display: Display): Content | null {
  if (used === null || total === null || ratio === null) return null;
  return [
    `${formatSize(used, display, 2)} / ${formatSize(total, display, 2)} (`,
    tagPercentage(ratio, false),
    ")",
  ];
}

function amountFields(
  name: string,
  what: string,
  source: (query: Query) => Promise<Amounts | null>,
  selects?: string,
): Field[] {
  return fieldsFrom(
    source,
    {
      [`${name}.used`]: [`Used ${what}`, (amounts, { display }) => sizeValue(amounts?.used, display)],
      [`${name}.free`]: [`Available ${what}`, (amounts, { display }) => sizeValue(amounts?.free, display)],
      [`${name}.total`]: [`Total ${what}`, (amounts, { display }) => sizeValue(amounts?.total, display)],
      [`${name}.used.perc`]: [
        `The share of ${what} in use`,
        (amounts) => percentValue(amounts?.ratio, false),
      ],
      [`${name}.free.perc`]: [`The share of ${what} left`, (amounts) => percentValue(amounts?.ratio, true)],
    },
    selects,
  );
}

export function memoryAmounts(kind: "memory" | "swap") {
  return async (query: Query): Promise<Amounts> => {
    const { used_bytes: used, total_bytes: total } = (await query.dataOf(generalInfo))[kind];
    return {
      used,
      total,
      free: used === null || total === null ? null : total - used,
      ratio: ratioOf(used, total),
    };
  };
}

/** The mount that `df` would report on for a path or a device; null if there is no such path. */
function mountPointFor(host: Host, given: string): string | null {
  const { mounts, files } = host;
  const target = path.resolve("/", given);
  const points = new Set(mounts.all.map(({ mountPoint }) => mountPoint));
  if (points.has(target) || points.size === 0) return target;
  const device = mounts.all.find(({ source }) => source === given);
  if (device) return device.mountPoint;
  const resolved = mounts.blockingMountOn(target) ?? files.resolve(target);
  return resolved === null ? null : ([...pathAndParents(resolved)].find((step) => points.has(step)) ?? "/");
}

export async function selectedDisk(query: Query): Promise<Filesystem | null> {
  const mount = mountPointFor(query.host, query.selector ?? "/");
  const [disk] = mount === null ? [] : await query.dataOf(storage, { mounts: [mount] });
  if (disk?.responding === false) throw new Error(`${disk.mount} is ${disk.reason}`);
  return disk ?? null;
}

function diskAmounts(disk: Filesystem): Amounts {
  return {
    used: disk.used_bytes,
    free: disk.available_bytes,
    total: disk.total_bytes,
    ratio: disk.used_ratio,
  };
}

function diskTypes(disk: Filesystem): string[] {
  return [disk.disk_type ?? [], disk.read_only ? "read-only" : []].flat();
}

function diskSummary(disk: Filesystem, display: Display): Content {
  const types = diskTypes(disk);
  return [
    summary(diskAmounts(disk), display) ?? disk.reason ?? "",
    ` - ${disk.fs_type}`,
    types.length > 0 ? ` [${types.join(", ")}]` : "",
  ];
}

const diskFields = fieldsFrom(
  selectedDisk,
  {
    disk: [
      "A filesystem's use and type; / by default",
      (disk, { display }) => textValue(disk && diskSummary(disk, display)),
    ],
    "disk.fs": ["Its filesystem type", (disk) => textValue(disk?.fs_type)],
    "disk.device": ["Its device", (disk) => textValue(disk?.device)],
    "disk.mountdir": ["Its mount point", (disk) => textValue(disk?.mount)],
    "disk.types": ["SSD, HDD, Net, read-only", (disk) => (disk ? listValue(diskTypes(disk)) : UNSET)],
  },
  "PATH",
);

const everyDisk: Field = {
  name: "auto.disk",
  help: "A line for each filesystem",
  async read(query) {
    const [disks, [style = BOLD]] = await Promise.all([query.dataOf(storage), query.logoStyles()]);
    return linesValue(
      disks.map((disk) => [styled(`Disk (${disk.mount})`, style), ": ", diskSummary(disk, query.display)]),
    );
  },
};

export const USAGE_FIELDS = [
  ...(["ram", "swap"] as const).flatMap((name) => {
    const kind = name === "ram" ? "memory" : name;
    return [
      ...fieldsFrom(memoryAmounts(kind), {
        [name]: [`Used and total ${kind}`, (amounts, { display }) => textValue(summary(amounts, display))],
      }),
      ...amountFields(name, kind, memoryAmounts(kind)),
    ];
  }),
  ...diskFields,
  ...amountFields(
    "disk",
    "space",
    async (query) => selectedDisk(query).then((disk) => disk && diskAmounts(disk)),
    "PATH",
  ),
  everyDisk,
];
