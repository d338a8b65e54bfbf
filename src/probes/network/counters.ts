import type { SystemFiles } from "../../host/files.ts";
import type { Host } from "../../host/host.ts";
import { type Change, sampleTwice } from "../../host/rates.ts";
import { blockDeviceOf } from "../storage/filesystems/describe.ts";
import type { Filesystem } from "../storage/filesystems/filesystem.ts";

/** A figure for each member of a set, by the member's name. */
export type Members = Map<string, number>;

type Counters = Map<string, number[]>;

const SECTOR_BYTES = 512;

function parseCounters(text: string | null, line: RegExp): Counters {
  return new Map(
    [...(text ?? "").matchAll(line)].map(([, name = "", figures = ""]) => [
      name,
      figures.trim().split(/\s+/).map(Number),
    ]),
  );
}

/** A counter that went down was reset, and says nothing of the rate. */
function growth({ before, after }: Change<Counters>, figure: (change: number[]) => number): Members {
  const members: Members = new Map();
  for (const [name, now] of after) {
    const value = figure(now.map((count, index) => count - (before.get(name)?.[index] ?? Number.NaN)));
    if (value >= 0 && Number.isFinite(value)) members.set(name, value);
  }
  return members;
}

export async function cpuPercents(host: Host): Promise<Members> {
  const samples = await sampleTwice(host, "cpu", "cpu ticks", () =>
    parseCounters(host.files.read("/proc/stat"), /^(cpu\d+) (.*)$/gm),
  );
  return growth(
    samples,
    ([user = 0, nice = 0, system = 0, idle = 0, waiting = 0, irq = 0, softirq = 0, stolen = 0]) => {
      const busy = user + nice + system + irq + softirq + stolen;
      return (100 * busy) / (busy + idle + Math.max(0, waiting));
    },
  );
}

/** In bytes a second. */
export async function networkRates(host: Host, direction: "down" | "up"): Promise<Members> {
  const samples = await sampleTwice(host, "network", "network bytes", () => interfaceCounters(host.files));
  return growth(samples, (change) => (change[direction === "down" ? 0 : 8] ?? Number.NaN) / samples.seconds);
}

/** In bytes a second, by mount point. */
export async function diskRates(
  host: Host,
  disks: Filesystem[],
  direction: "read" | "write",
): Promise<Members> {
  const mounts = new Map(host.mounts.all.map((mount) => [mount.mountPoint, mount]));
  const read = (): Counters =>
    new Map(
      disks.flatMap(({ mount: point }) => {
        const mount = mounts.get(point);
        const device = mount && blockDeviceOf(host, mount);
        const figures = device && host.files.readValue(`${device}/stat`);
        return figures ? [[point, figures.split(/\s+/).map(Number)]] : [];
      }),
    );
  const key = `sectors of ${disks.map(({ mount }) => mount).join(" ")}`;
  const samples = await sampleTwice(host, "disks", key, read);
  return growth(
    samples,
    (change) => ((change[direction === "read" ? 2 : 6] ?? Number.NaN) * SECTOR_BYTES) / samples.seconds,
  );
}

export function interfaceCounters(files: SystemFiles): Counters {
  return parseCounters(files.read("/proc/net/dev"), /^ *([^\s:]+):(.*)$/gm);
}
