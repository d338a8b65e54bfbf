import { finiteOrNull, ratioOf } from "../../util/numbers.ts";
import type { DiskArray } from "./disk-array.ts";

const LOST_DEVICE = /^\s+\S+ +(?:UNAVAIL|FAULTED|REMOVED)\b/m;

function stateOf(text: string): DiskArray["state"] {
  const health = /^ *state: (\S+)/m.exec(text)?.[1];
  if (health !== "ONLINE" && health !== "DEGRADED") return "failed";
  if (/^errors: (?:\d+ data errors|Permanent errors)/m.test(text)) return "damaged";
  // A pool can go on calling itself ONLINE after it has thrown out a disk that holds data.
  const [dataDevices = ""] = text.split(/^\t(?:logs|cache|spares)\s*$/m);
  if (health === "DEGRADED" || LOST_DEVICE.test(dataDevices)) return "degraded";
  // A spare has a state but no counters.
  if (LOST_DEVICE.test(text)) return "errors";
  const devices = [...text.matchAll(/^\s+\S+ +([A-Z]+) +(\d\S*) +(\d\S*) +(\d\S*)/gm)];
  const hasErrors = devices.some(
    ([, state, ...counts]) => state !== "ONLINE" || counts.some((count) => count !== "0"),
  );
  if (hasErrors) return "errors";
  // A disk that was thrown out can come back ONLINE after a reboot. A shared spare may serve another pool.
  return /^\s+\S+ +INUSE\b(?! +in use by pool)/m.test(text) ? "spare" : "healthy";
}

function parsePool(text: string): DiskArray {
  const scan = /^ *scan: (resilver|scrub)\b.*\bin progress/m.exec(text)?.[1];
  return {
    name: /pool: (.+)/.exec(text)?.[1]?.trim() ?? "",
    level: "zfs",
    state: stateOf(text),
    disks: null,
    working_disks: null,
    activity: scan === undefined ? null : scan === "scrub" ? "checking" : "rebuilding",
    progress: scan === undefined ? null : ratioOf(finiteOrNull(/([\d.]+)% done/.exec(text)?.[1]), 100),
  };
}

export function parseZpoolStatus(text: string): DiskArray[] {
  return text
    .split(/^(?= *pool: )/m)
    .filter((part) => /^ *pool: /.test(part) && /^ *state: /m.test(part))
    .map(parsePool);
}

export interface PoolDevice {
  /** A path, or the number that stands for a disk that is gone. */
  name: string;
  state: string;
  /** Read, write and checksum errors, as zpool rounds them. A spare has none. */
  errors: string[];
  /** Such as `was /dev/sdb1` or `(resilvering)`. */
  remark: string;
}

/** The disks and files in `zpool status -P`, without the groups that they form. */
export function parsePoolDevices(text: string): PoolDevice[] {
  const rows = text.matchAll(/^\t +(\/\S+|\d+) +([A-Z]+)(?: +(\d\S*) +(\d\S*) +(\d\S*))? *(.*)$/gm);
  return [...rows].map(([, name = "", state = "", read, write = "", checksum = "", remark = ""]) => ({
    name,
    state,
    errors: read ? [read, write, checksum] : [],
    remark,
  }));
}

/** What zpool says in words under `status:`, `scan:` and `errors:`. */
export function parsePoolRemarks(text: string): string[] {
  return [...text.matchAll(/^ *((?:status|scan|errors): .*(?:\n\t.*)*)/gm)].map(([, remark = ""]) =>
    remark.replace(/\s+/g, " "),
  );
}
