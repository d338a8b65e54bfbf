// Only memory is judged: an idle io_uring shows as 100% pressure on I/O.

import { Absent } from "../../host/errors.ts";
import { type Host, requireLinux } from "../../host/host.ts";
import { type Finding, finding } from "../../model/finding.ts";
import type { ViewContext } from "../../model/source.ts";
import { memoryStall } from "../../probes/machine/pressure.ts";
import { formatPercent } from "../../render/units.ts";

const WARNING = 0.1;
const CRITICAL = 0.4;

export const section = "memory";

export function collect(host: Host): number {
  requireLinux(host);
  const stall = memoryStall(host.files);
  if (stall === null) throw new Absent("the kernel does not measure pressure");
  return stall;
}

export function alerts(stall: number, _: unknown, { display }: ViewContext): Finding[] {
  return finding(
    "pressure:memory",
    stall >= CRITICAL ? "critical" : stall >= WARNING ? "warning" : "ok",
    () => ({
      message: `processes waited for memory ${formatPercent(stall, display).trim()} of the last 5 minutes`,
      detail: "memory is short",
      next: "vmstat 1 5",
    }),
  );
}
