import { digest } from "../../host/digest.ts";
import { Absent, NeedsRoot } from "../../host/errors.ts";
import { type Host, isSystemdRunning } from "../../host/host.ts";
import type { Finding } from "../../model/finding.ts";
import type { CacheTriggers } from "../../model/source.ts";
import { isRiskyToRestart } from "../../probes/services/risky-units.ts";
import { serviceStarts } from "../../probes/services/service-starts.ts";
import { shortName } from "../../probes/services/systemd.ts";
import { servicesWithOldCode } from "../../probes/upkeep/old-libraries.ts";
import { readReboot } from "../../probes/upkeep/reboot.ts";
import { shellOperands } from "../../util/shell.ts";
import { readPending as pendingReboot } from "./reboot.ts";

const REBOOT_PENDING = "the pending reboot restarts every service";

export const section = "services";
export const cacheSeconds = 900;

export function cacheTriggers(host: Host): CacheTriggers {
  const { files } = host;
  if (!isSystemdRunning(host) || !files.exists("/proc/1/maps")) throw new Absent("systemd is not running");
  const { isRequired, newerKernel } = readReboot(host);
  if (isRequired) throw new Absent(REBOOT_PENDING);
  if (files.read("/proc/1/maps", 1) === null) throw new NeedsRoot();
  // An upgrade rewrites the linker's cache. Our own timers' services are up only while they look.
  const starts = [...serviceStarts(host)].filter(([unit]) => !unit.startsWith("sysstatus"));
  const state = [files.stat("/etc/ld.so.cache")?.mtimeMs, starts.sort()];
  return { dropOnChange: newerKernel ?? "", refreshOnChange: digest(JSON.stringify(state)) };
}

export async function collect(host: Host): Promise<string[]> {
  // A newer kernel that would not boot calls for no reboot.
  if (readReboot(host).hasNewerImage && (await pendingReboot(host)).newerKernel)
    throw new Absent(REBOOT_PENDING);
  return servicesWithOldCode(host.files);
}

export function alerts(units: string[]): Finding[] {
  const names = units.map(shortName);
  if (names.length === 0) return [];
  const restartable = units.filter((unit) => !isRiskyToRestart(unit));
  const subject = names.length === 1 ? `${names[0]} still runs` : `${names.length} services still run`;
  return [
    {
      id: "libraries:services",
      severity: "warning",
      message: `${subject} old libraries`,
      detail: names.length === 1 ? null : names.join(", "),
      // When the others may be interrupted is for the admin to choose.
      next:
        restartable.length > 0
          ? `systemctl restart ${shellOperands(...restartable)}`
          : `systemctl status ${shellOperands(...units)}`,
    },
  ];
}
