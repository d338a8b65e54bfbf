import { Absent } from "../../host/errors.ts";
import type { Host } from "../../host/host.ts";
import { type Finding, finding } from "../../model/finding.ts";
import { requireOwnHardware } from "../../probes/machine/hardware.ts";
import { type CpuTicks, readCpuTicks, stolenShare } from "../../probes/machine/steal.ts";
import type { Previous } from "../check.ts";

export interface Steal {
  ticks: CpuTicks;
  /** Between the last two samples. */
  share: number | null;
}

const WARNING = 0.25;
/** Five seconds. Two samples that are closer than this would measure a blip. */
const FEWEST_TICKS = 500;

export const section = "cpu";

export function collect(host: Host, previous: Previous<Steal>): Steal {
  requireOwnHardware(host);
  const ticks = readCpuTicks(host.files);
  if (!ticks) throw new Absent("the kernel does not count stolen time");
  if (!previous) return { ticks, share: null };
  const isTooSoon = Math.abs(ticks.total - previous.data.ticks.total) < FEWEST_TICKS;
  return isTooSoon ? previous.data : { ticks, share: stolenShare(previous.data.ticks, ticks) };
}

export function alerts({ share }: Steal): Finding[] {
  if (share === null) return [];
  return finding("steal:cpu", share >= WARNING ? "warning" : "ok", () => ({
    message: `the hypervisor took ${Math.round(share * 100)}% of the CPU time`,
    detail: "steal, between the last two samples",
    next: "vmstat 1 5",
  }));
}
