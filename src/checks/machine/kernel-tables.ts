import { type Host, requireLinux } from "../../host/host.ts";
import { type Finding, finding } from "../../model/finding.ts";
import type { ViewContext } from "../../model/source.ts";
import { type KernelTable, readKernelTables } from "../../probes/machine/kernel-tables.ts";
import { formatPercent } from "../../render/units.ts";

const WARNING = 0.9;
const CRITICAL = 0.98;

const TITLES = { conntrack: "connection tracking", files: "file handle", pids: "process" };

export const section = "kernel";

export function collect(host: Host): KernelTable[] {
  requireLinux(host);
  return readKernelTables(host);
}

export function alerts(tables: KernelTable[], _: unknown, { display }: ViewContext): Finding[] {
  return tables.flatMap(({ name, used, limit, setting }) => {
    const ratio = Math.min(1, used / limit);
    return finding(
      `table:${name}`,
      ratio >= CRITICAL ? "critical" : ratio >= WARNING ? "warning" : "ok",
      () => ({
        message: `the ${TITLES[name]} table is ${formatPercent(ratio, display).trim()} full`,
        detail: `${used} of ${limit}`,
        next: setting && `sysctl ${setting}`,
      }),
    );
  });
}
