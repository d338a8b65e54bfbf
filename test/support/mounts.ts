import { GiB } from "./machine.ts";

/** Counts for a filesystem of 100 GiB with `percent` of it used. */
export function percentUsed(percent, rest = {}) {
  const blocks = (100 * GiB) / 4096;
  const bfree = (blocks / 100) * (100 - percent);
  return { bsize: 4096, blocks, bfree, bavail: bfree, files: 1000, ffree: 900, ...rest };
}

/** Writes mountinfo from [mount point, type, details] rows. */
export function withMounts(machine, mounts) {
  const lines = mounts.map(([point, type, details = {}], index) => {
    const { id = index + 20, parent = index === 0 ? 1 : 20, device = `8:${index}`, root = "/" } = details;
    const { source = `/dev/sd${index}`, flags = "rw", superblock = flags } = details;
    return `${id} ${parent} ${device} ${root} ${point} ${flags} shared:1 - ${type} ${source} ${superblock}\n`;
  });
  return machine.write({ "/proc/self/mountinfo": lines.join("") });
}

/** A host whose own `statfs` gives the counts listed, and notes which paths it was asked about. */
export function hostWithCounts(machine, counts = {}, settings = {}) {
  const host = machine.host(settings);
  host.asked = [];
  host.files.statfs = (point) => {
    host.asked.push(point);
    return counts[point] ?? percentUsed(10);
  };
  return host;
}
