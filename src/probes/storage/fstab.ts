import path from "node:path";
import type { Host } from "../../host/host.ts";
import { unescapeOctal } from "../../host/mounts.ts";

export interface FstabEntry {
  source: string;
  mountPoint: string;
  type: string;
  options: string[];
}

/** To mount, a no-break space is a letter like any other. */
const FIELD = /[^ \t\r]+/g;

function parseLine(line: string): FstabEntry[] {
  const [source = "", point = "", type = "auto", options = "defaults"] = line.match(FIELD) ?? [];
  if (source.startsWith("#") || !point.startsWith("/") || type === "swap" || type === "ignore") return [];
  const mountPoint = path.resolve(unescapeOctal(point));
  return [{ source: unescapeOctal(source), mountPoint, type, options: options.split(",") }];
}

/** The filesystems in /etc/fstab, without swap. */
export function readFstab(host: Host): FstabEntry[] {
  return host.once(readFstab, () => (host.files.read("/etc/fstab") ?? "").split("\n").flatMap(parseLine));
}

/** Of two opposite options, such as `ro` and `rw`, the later one counts. */
export function hasOption({ options }: FstabEntry, name: string, opposite: string): boolean {
  return options.lastIndexOf(name) > options.lastIndexOf(opposite);
}
