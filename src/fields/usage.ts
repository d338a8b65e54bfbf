import path from "node:path";
import type { Host } from "../host/host.ts";
import { pathAndParents } from "../host/mounts.ts";
import type { GeneralInfo } from "../probes/machine/system.ts";
import type { Filesystem } from "../probes/storage/filesystems/filesystem.ts";
import type { Display } from "../render/display.ts";
import { BOLD, type Style } from "../render/style.ts";
import { type Content, styled } from "../render/text.ts";
import { formatSize } from "../render/units.ts";
import { storage } from "../sections/index.ts";
import { type Amounts, memoryAmounts, sizeFields } from "../sections/usage-fields.ts";
import { tagPercentage } from "../template/percentage.ts";
import { linesValue, listValue, textValue, UNSET, type Value } from "../template/value.ts";
import { type Field, fieldsFrom, generalInfoOf, type Query, type Table } from "./field.ts";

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

function amountFields<Subject>(
  name: string,
  what: string,
  of: (subject: Subject) => Amounts | null,
): Table<Subject> {
  const { used, free, total } = sizeFields(what, of);
  return {
    [`${name}.used`]: used,
    [`${name}.free`]: free,
    [`${name}.total`]: total,
    [`${name}.used.perc`]: [`The share of ${what} in use`, (each) => percentValue(of(each)?.ratio, false)],
    [`${name}.free.perc`]: [`The share of ${what} left`, (each) => percentValue(of(each)?.ratio, true)],
  };
}

function memoryFields(name: string, kind: "memory" | "swap"): Field[] {
  const amounts = (system: GeneralInfo) => memoryAmounts(system[kind]);
  return fieldsFrom(generalInfoOf, {
    [name]: [`Used and total ${kind}`, (system, { display }) => summary(amounts(system), display)],
    ...amountFields(name, kind, amounts),
  });
}

const diskFields: Table<Filesystem | null> = {
  disk: [
    "A filesystem's use and type; / by default",
    (disk, { display }) => disk && diskSummary(disk, display),
  ],
  "disk.fs": ["Its filesystem type", (disk) => disk?.fs_type],
  "disk.device": ["Its device", (disk) => disk?.device],
  "disk.mountdir": ["Its mount point", (disk) => disk?.mount],
  "disk.types": ["SSD, HDD, Net, read-only", (disk) => disk && listValue(diskTypes(disk))],
  ...amountFields("disk", "space", (disk: Filesystem | null) => disk && diskAmounts(disk)),
};

function diskLines([disks, [style = BOLD]]: [Filesystem[], Style[]], { display }: Query): Value {
  return linesValue(
    disks.map((disk) => [styled(`Disk (${disk.mount})`, style), ": ", diskSummary(disk, display)]),
  );
}

export const USAGE_FIELDS = [
  ...memoryFields("ram", "memory"),
  ...memoryFields("swap", "swap"),
  ...fieldsFrom(selectedDisk, diskFields, "PATH"),
  ...fieldsFrom((query) => Promise.all([query.dataOf(storage), query.logoStyles()]), {
    "auto.disk": ["A line for each filesystem", diskLines],
  }),
];
