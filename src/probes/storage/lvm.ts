import { NeedsRoot, orNull } from "../../host/errors.ts";
import { type Host, runFailure } from "../../host/host.ts";
import { finiteOrNull, ratioOf } from "../../util/numbers.ts";

export interface LogicalVolume {
  group: string;
  /** With its group, as in `vg/pool`. */
  name: string;
  /** The volume that a hidden one is a part of, or else its own name. */
  owner: string;
  kind: "pool" | "vdo" | "raid" | "snapshot" | "cache" | "other";
  state: "sound" | "degraded" | "rebuilding" | "failed" | "damaged" | "invalid" | "unmerged";
  dataUsed: number | null;
  metadataUsed: number | null;
  /** How many physical volumes its group lacks. */
  missingDisks: number;
}

const FIELDS = [
  "vg_name",
  "lv_name",
  "lv_attr",
  "data_percent",
  "metadata_percent",
  "raid_sync_action",
  "vg_missing_pv_count",
] as const;

type Row = Record<(typeof FIELDS)[number], string>;

/** It waits for no lock and for no suspended device, and it never repairs what it finds. */
const READ_ONLY_OPTIONS = [
  "--nolocking",
  "--config=devices/ignore_suspended_devices=1 global/metadata_read_only=1 backup/backup=0 backup/archive=0",
];

/** The RAID under a pool or a cache is a hidden volume, which only `--all` lists. */
export const LVS_ARGUMENTS = [...READ_ONLY_OPTIONS, "--all", "--reportformat=json", `--options=${FIELDS}`];

/** By the first letter of the attributes in lvs(8). */
const KINDS: Record<string, LogicalVolume["kind"]> = {
  t: "pool",
  d: "vdo",
  r: "raid",
  R: "raid",
  m: "raid",
  M: "raid",
  s: "snapshot",
  S: "snapshot",
  C: "cache",
};

/** LVM reserves these endings for the parts of a volume. */
const PART = /(?:_(?:[tcv]data|[tc]meta|w?corig|cpool|cvol))+$/;
const MIRROR_LEG = /_(?:[rm]image_\d|rmeta_\d|mlog)/;

function kindOf(name: string, attributes: string): LogicalVolume["kind"] {
  if (MIRROR_LEG.test(name)) return "other";
  // A snapshot's origin and a pool's metadata have letters of their own, and show their RAID only as the target.
  return /^[oOe].{5}[rm]/.test(attributes) ? "raid" : (KINDS[attributes.charAt(0)] ?? "other");
}

function stateOf({ lv_attr, raid_sync_action }: Row, kind: LogicalVolume["kind"]): LogicalVolume["state"] {
  const [activity, health] = [lv_attr.charAt(4), lv_attr.charAt(8)];
  if (kind === "snapshot" && "IS".includes(activity)) return "invalid";
  if (kind === "snapshot" && "mM".includes(activity)) return "unmerged";
  if (kind === "pool" || kind === "cache") {
    if ("FME".includes(health)) return "failed";
    if ("cC".includes(activity)) return "damaged";
  }
  if (kind !== "raid") return "sound";
  if (activity === "a" && "pr".includes(health)) return "degraded";
  return raid_sync_action === "recover" ? "rebuilding" : "sound";
}

function parseRow(row: Row): LogicalVolume {
  const name = `${row.vg_name}/${row.lv_name.replace(/^\[(.*)\]$/, "$1")}`;
  const kind = kindOf(row.lv_name, row.lv_attr);
  return {
    group: row.vg_name,
    name,
    owner: name.replace(PART, ""),
    kind,
    state: stateOf(row, kind),
    dataUsed: ratioOf(finiteOrNull(row.data_percent), 100),
    metadataUsed: ratioOf(finiteOrNull(row.metadata_percent), 100),
    missingDisks: Number(row.vg_missing_pv_count),
  };
}

/** This reads the label of every disk, and so wakes those that sleep. */
export async function logicalVolumes(host: Host): Promise<LogicalVolume[]> {
  const result = await host.run("lvs", LVS_ARGUMENTS);
  // Newer versions put their complaints into the report.
  if (/non-root user|Permission denied/.test(result.stderr + result.stdout)) throw new NeedsRoot();
  const rows: Row[] | undefined = orNull(() => JSON.parse(result.stdout).report[0].lv) ?? undefined;
  // One group that cannot be read makes lvs fail, though it lists the others.
  if (!rows || (rows.length === 0 && result.exitCode !== 0)) throw runFailure("lvs", result);
  return rows.map(parseRow);
}
