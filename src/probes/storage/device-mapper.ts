import type { SystemFiles } from "../../host/files.ts";
import type { Host } from "../../host/host.ts";

const PVS_ONLINE = "/run/lvm/pvs_online";

export function mappedNames(files: SystemFiles): string[] {
  return files.list("/dev/mapper").filter((name) => name !== "control");
}

/** The physical volumes that LVM has seen arrive. Only root may list them. */
export function arrivedVolumes(files: SystemFiles): string[] {
  return files.list(PVS_ONLINE);
}

/** Whether a mapping has lost a device under it, or a volume group is still waiting for one. */
function mayLackDisk(files: SystemFiles): boolean {
  const hasLostDevice = (name: string) => {
    const devices = files.list(`/sys/block/${name}/slaves`);
    return devices.length === 0 || devices.some((device) => !files.exists(`/sys/class/block/${device}`));
  };
  const isIncomplete = (id: string) => {
    const [, device, group] = /^(\d+:\d+)\n(?:vg:(.+))?/.exec(files.read(`${PVS_ONLINE}/${id}`) ?? "") ?? [];
    return (
      !!group && !(files.exists(`/sys/dev/block/${device}`) && files.exists(`/run/lvm/vgs_online/${group}`))
    );
  };
  const mappings = files.list("/sys/block").filter((name) => name.startsWith("dm-"));
  return mappings.some(hasLostDevice) || arrivedVolumes(files).some(isIncomplete);
}

/** A line of `dmsetup status` is `name: start length target status`, with each target's own status. */
function isHealthy(line: string, fullAt: number): boolean {
  const [, target, status = ""] = /: \d+ \d+ (\S+) ?(.*)$/.exec(line) ?? [];
  if (status.includes("needs_check")) return false;
  if (target === "thin-pool") {
    const usages = [...status.matchAll(/(\d+)\/(\d+)/g)].map(([, used, all]) => Number(used) / Number(all));
    return / rw /.test(status) && usages.every((usage) => usage < fullAt);
  }
  if (target === "cache") return / rw /.test(status);
  if (target === "writecache") return status.startsWith("0 ");
  if (target === "vdo") {
    const [used, all] = status.split(" ").slice(5);
    return Number(used) / Number(all) < fullAt;
  }
  if (target === "raid" || target === "mirror") return / A+ /.test(status);
  return target !== "error" && !/Invalid|Overflow|Fail|Error|Merge failed/.test(status);
}

/** Whether the kernel, which answers without touching a disk, has nothing to report of any mapping. */
export async function areMappingsHealthy(host: Host, fullAt: number): Promise<boolean> {
  if (mayLackDisk(host.files) || !host.findProgram("dmsetup")) return false;
  // Without --noflush, a thin pool first writes its metadata out.
  const { exitCode, stdout } = await host.run("dmsetup", ["status", "--noflush"]);
  return exitCode === 0 && stdout.split("\n").every((line) => isHealthy(line, fullAt));
}

export interface Mapping {
  /** Its name in /dev/mapper. */
  name: string;
  bytes: number;
  target: string;
  /** The words of the target's own status. */
  status: string[];
}

export async function readMappings(host: Host): Promise<Mapping[]> {
  const output = await host.output("dmsetup", ["status", "--noflush"]);
  return [...output.matchAll(/^(.+?): \d+ (\d+) (\S+) ?(.*)$/gm)].map(
    ([, name = "", sectors, target = "", status = ""]) => ({
      name,
      bytes: Number(sectors) * 512,
      target,
      status: status.trim().split(" "),
    }),
  );
}

/** The kernel's name, such as `dm-3`, for a mapping. */
export function mappedDevice(files: SystemFiles, name: string): string | undefined {
  return files.list("/sys/block").find((device) => files.readValue(`/sys/block/${device}/dm/name`) === name);
}

/** The kernel has `vg-my--pool` for `vg/my-pool`. */
export function lvmName(mapped: string): string {
  return mapped.replace(/--?/g, (dashes) => (dashes === "-" ? "/" : "-"));
}

/** The shares of a thin pool that are used. Null if the pool has failed, and gives no figures. */
export function poolUsage({
  status,
}: Mapping): { data: number; metadata: number; isOutOfSpace: boolean } | null {
  const [metadata = 0, data = 0] = status.slice(1, 3).map((figures) => {
    const [used, total] = figures.split("/");
    return Number(used) / Number(total);
  });
  if (Number.isNaN(metadata + data)) return null;
  return { data, metadata, isOutOfSpace: status.includes("out_of_data_space") };
}

/** The bytes that each active volume of a thin pool holds, by its name in LVM. */
export function thinVolumes(files: SystemFiles, pool: Mapping, all: Mapping[]): Map<string, number> {
  const holders = files.list(`/sys/block/${mappedDevice(files, pool.name)}/holders`);
  return new Map(
    all
      .filter(({ name, target }) => target === "thin" && holders.includes(mappedDevice(files, name) ?? ""))
      .map(({ name, status }) => [lvmName(name), Number(status[0]) * 512 || 0]),
  );
}

/** How many disks a RAID volume has, and which have failed, counted from 1. Any other mapping has none. */
export function raidDisks({ target, status }: Mapping): { count: number; failed: number[] } {
  const health = (target === "raid" && status[2]) || "";
  return {
    count: health.length,
    failed: [...health].flatMap((letter, index) => (letter === "D" ? index + 1 : [])),
  };
}

export function isInvalidSnapshot({ target, status }: Mapping): boolean {
  return target === "snapshot" && /Invalid|Overflow/.test(status.join());
}

/** The kernel's log names a pool by its device number, and a mirror or a snapshot not at all. */
export function isLogLineAbout(files: SystemFiles, line: string, { name, target }: Mapping): boolean {
  if (target === "raid") return /\bmdX: .*(?:fail|error)|^device-mapper: raid: .*fail/i.test(line);
  if (target === "snapshot") return line.startsWith("device-mapper: snapshots: ");
  const pool =
    target === "thin-pool" && line.startsWith("device-mapper: thin: ") && mappedDevice(files, name);
  return Boolean(pool) && line.includes(`: ${files.readValue(`/sys/block/${pool}/dev`)}: `);
}
