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
function isSound(line: string, fullAt: number): boolean {
  const [, target, status = ""] = /: \d+ \d+ (\S+) ?(.*)$/.exec(line) ?? [];
  if (target === "thin-pool") {
    const usages = [...status.matchAll(/(\d+)\/(\d+)/g)].map(([, used, all]) => Number(used) / Number(all));
    return / rw /.test(status) && usages.every((usage) => usage < fullAt);
  }
  if (target === "raid" || target === "mirror") return / A+ /.test(status);
  return target !== "error" && !/Invalid|Overflow|Fail|Error/.test(status);
}

/** Whether the kernel, which answers without touching a disk, has nothing to report of any mapping. */
export async function areMappingsSound(host: Host, fullAt: number): Promise<boolean> {
  if (mayLackDisk(host.files) || !host.findProgram("dmsetup")) return false;
  // Without --noflush, a thin pool first writes its metadata out.
  const { exitCode, stdout } = await host.run("dmsetup", ["status", "--noflush"]);
  return exitCode === 0 && stdout.split("\n").every((line) => isSound(line, fullAt));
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
  return [...output.matchAll(/^(\S+): \d+ (\d+) (\S+) ?(.*)$/gm)].map(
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
