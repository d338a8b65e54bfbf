// Only memory is judged: an idle io_uring shows as 100% pressure on I/O.

import { Absent } from "../../host/errors.ts";
import { type Host, requireLinux } from "../../host/host.ts";
import { type Finding, finding } from "../../model/finding.ts";
import type { ViewContext } from "../../model/source.ts";
import { memoryStall, usersMemoryStall } from "../../probes/machine/pressure.ts";
import { formatPercent } from "../../render/units.ts";
import { numberAfter } from "../../util/numbers.ts";

const WARNING = 0.1;
const CRITICAL = 0.4;
const AMPLE_MEMORY = 0.25;

export const section = "memory";

/** On a quiet machine, a user who thrashes inside a limit is all that runs, and so counts as everyone. */
function isAtUsersLimit({ files }: Host, stall: number): boolean {
  if (stall - (usersMemoryStall(files) ?? 0) >= WARNING) return false;
  const meminfo = files.read("/proc/meminfo") ?? "";
  const hasMetLimit = /^(?:high|max) [1-9]/m.test(
    files.read("/sys/fs/cgroup/user.slice/memory.events") ?? "",
  );
  const available =
    (numberAfter(meminfo, "MemAvailable") ?? 0) / (numberAfter(meminfo, "MemTotal") ?? Infinity);
  return hasMetLimit && available >= AMPLE_MEMORY;
}

export function collect(host: Host): number {
  requireLinux(host);
  const stall = memoryStall(host.files);
  if (stall === null) throw new Absent("the kernel does not measure pressure");
  return stall >= WARNING && isAtUsersLimit(host, stall) ? 0 : stall;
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
