import type { SystemFiles } from "../../host/files.ts";
import { finiteOrNull, ratioOf } from "../../util/numbers.ts";
import type { DiskArray } from "./disk-array.ts";

const ACTIVITIES: Record<string, DiskArray["activity"]> = {
  recover: "rebuilding",
  recovery: "rebuilding",
  resync: "resyncing",
  reshape: "reshaping",
  check: "checking",
  repair: "checking",
};

/** The disks that each level can lose. A mirror needs only one, and raid10 depends on which are lost. */
export const PARITY_DISKS: Record<string, number> = { raid4: 1, raid5: 1, raid6: 2 };

function stateOf(
  text: string,
  level: string | null,
  disks: number | null,
  working: number | null,
): DiskArray["state"] {
  if (/^\S+ ?: inactive/.test(text)) return "inactive";
  const missing = (disks ?? 0) - (working ?? 0);
  const copies = Number(/(\d+) (?:near|far|offset)-copies/.exec(text)?.[1] ?? Infinity);
  if (level === "raid10" && (working ?? 0) * copies < (disks ?? 0)) return "failed";
  if (/^\S+ ?: broken/.test(text) || working === 0 || missing > (PARITY_DISKS[level ?? ""] ?? Infinity))
    return "failed";
  if (missing > 0) return "degraded";
  // A spare has taken over from a disk that is still to be replaced.
  return /\(F\)/.test(text) ? (disks === null ? "failed" : "errors") : "healthy";
}

function parseArray(text: string): DiskArray {
  const level = /^.*? (raid\d+|linear|multipath)\b/.exec(text)?.[1] ?? null;
  const [, wanted, present] = /\[(\d+)\/(\d+)\]/.exec(text) ?? [];
  const [disks, working_disks] = [finiteOrNull(wanted), finiteOrNull(present)];
  const [, word = "", percent, waiting] =
    /\b(recovery?|resync|reshape|check|repair) ?= ?(?: *([\d.]+)%|([A-Z]+))/.exec(text) ?? [];
  const state = stateOf(text, level, disks, working_disks);
  // On many kernels, a scrub that waits for another array says "resync=DELAYED". PENDING waits for a first write.
  const isUnclear = word === "resync" && waiting !== undefined;
  const activity = isUnclear ? null : (ACTIVITIES[word] ?? null);
  return {
    name: text.split(/ ?:/, 1)[0] ?? "",
    level,
    state,
    disks,
    working_disks,
    activity,
    progress: ratioOf(finiteOrNull(percent), 100),
  };
}

export function parseMdstat(text: string): DiskArray[] {
  const entries = text.split(/^(?=\S)/m).filter((entry) => /^md\S* ?: /.test(entry));
  // The container of a firmware RAID is always inactive; its volumes are listed by themselves.
  return entries.filter((entry) => !/ super external:(?:imsm|ddf)\b/.test(entry)).map(parseArray);
}

/** Mirrors differ harmlessly in blocks that are not in use, and after a repair the count is of what was mended. */
export function withParityCheck(files: SystemFiles, array: DiskArray): DiskArray {
  if (array.state !== "healthy" || !((array.level ?? "") in PARITY_DISKS)) return array;
  const directory = `/sys/block/${array.name}/md`;
  const isMismatched =
    (files.readNumber(`${directory}/mismatch_cnt`) ?? 0) > 0 &&
    files.readValue(`${directory}/last_sync_action`) === "check";
  return isMismatched ? { ...array, state: "mismatched" } : array;
}

export interface Member {
  /** The kernel's name, such as `sda1`. */
  device: string;
  /** Such as `in_sync`, `faulty` and `spare`. */
  states: string[];
  /** A spare that has a slot is being rebuilt. */
  slot: number | null;
  /** Read errors that did not get it thrown out. */
  errors: number;
}

export function readMembers(files: SystemFiles, array: string): Member[] {
  const folder = `/sys/block/${array}/md`;
  return files
    .list(folder)
    .filter((name) => name.startsWith("dev-"))
    .map((name) => ({
      device: name.slice("dev-".length),
      states: files.readValue(`${folder}/${name}/state`)?.split(",") ?? [],
      slot: files.readNumber(`${folder}/${name}/slot`),
      errors: files.readNumber(`${folder}/${name}/errors`) ?? 0,
    }));
}
