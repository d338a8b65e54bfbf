import path from "node:path";
import type { Host } from "../../host/host.ts";
import { unescapeOctal } from "../../host/mounts.ts";

export interface FstabEntry {
  source: string;
  mountPoint: string;
  type: string;
  options: string[];
}

const ON_REQUEST = /^(?:x-systemd\.(?:automount$|wanted-by=|required-by=)|comment=systemd\.automount$)/;
/** To mount, a no-break space is a letter like any other. */
const FIELD = /[^ \t\r]+/g;

function parseLine(line: string): FstabEntry[] {
  const [source = "", point = "", type = "auto", options = "defaults"] = line.match(FIELD) ?? [];
  if (source.startsWith("#") || type === "ignore" || !(point.startsWith("/") || type === "swap")) return [];
  const mountPoint = path.resolve("/", unescapeOctal(point));
  return [{ source: unescapeOctal(source), mountPoint, type, options: options.split(",") }];
}

/** Every line of /etc/fstab. The mount point of swap means nothing. */
export function fstabEntries(host: Host): FstabEntry[] {
  return host.once(fstabEntries, () => (host.files.read("/etc/fstab") ?? "").split("\n").flatMap(parseLine));
}

/** The filesystems in /etc/fstab, without swap. */
export function readFstab(host: Host): FstabEntry[] {
  return fstabEntries(host).filter(({ type }) => type !== "swap");
}

/** Of two opposite options, such as `ro` and `rw`, the later one counts. */
export function hasOption({ options }: FstabEntry, name: string, opposite: string): boolean {
  return options.lastIndexOf(name) > options.lastIndexOf(opposite);
}

/** It is mounted on first use or for some unit, and not by the boot itself. */
export function isOnRequest({ options }: FstabEntry): boolean {
  return options.some((each) => ON_REQUEST.test(each));
}

/** The kernel lists a mount under its real path, where fstab may name a link. */
export function realPath(host: Host, point: string): string {
  return (host.mayHang(point) ? null : host.files.resolve(point)) ?? point;
}
