import { Absent } from "../../host/errors.ts";
import { type Host, requireLinux } from "../../host/host.ts";
import { type Finding, finding } from "../../model/finding.ts";
import type { CacheTriggers, ViewContext } from "../../model/source.ts";
import { isContainer } from "../../probes/machine/guest.ts";
import { areMappingsHealthy, arrivedVolumes, mappedNames } from "../../probes/storage/device-mapper.ts";
import { type LogicalVolume, logicalVolumes } from "../../probes/storage/lvm.ts";
import { counted, formatPercent } from "../../render/units.ts";
import { groupBy } from "../../util/lists.ts";
import { shellOperands } from "../../util/shell.ts";
import type { CheckOptions } from "../check.ts";

const POOL_WARNING = 0.9;
const POOL_CRITICAL = 0.98;

export const section = "lvm";
export const cacheSeconds = 900;

export function cacheTriggers(host: Host): CacheTriggers {
  requireLinux(host);
  const { files } = host;
  const isUnused = mappedNames(files).length === 0 && arrivedVolumes(files).length === 0;
  if (isUnused || isContainer(files) || !host.findProgram("lvs")) throw new Absent("LVM is not in use");
  // A disk that comes or goes shows in the one, and every change that LVM makes in the other.
  return {
    dropOnChange: "",
    refreshOnChange: `${files.list("/sys/block")} ${files.stat("/etc/lvm/backup")?.mtimeMs}`,
  };
}

export async function collect(host: Host): Promise<LogicalVolume[]> {
  return (await areMappingsHealthy(host, POOL_WARNING)) ? [] : logicalVolumes(host);
}

/** Only a pool can run out. A thin volume that is full has merely had all its blocks written once. */
function poolFindings(pool: LogicalVolume, { display }: ViewContext): Finding[] {
  const { name, group, state, dataUsed, metadataUsed } = pool;
  const used = Math.max(dataUsed ?? 0, metadataUsed ?? 0);
  const percent = formatPercent(used, display, { roundUp: true }).trim();
  const fullness = used === dataUsed ? `is ${percent} full` : `has used ${percent} of its metadata space`;
  const isCritical = state === "failed" || used >= POOL_CRITICAL;
  return finding(`lvm:${name}`, isCritical ? "critical" : used >= POOL_WARNING ? "warning" : "ok", () => ({
    message: `thin pool ${name} ${state === "failed" ? "has failed" : fullness}`,
    detail: state === "failed" ? null : "when full, writes to its volumes stop",
    next: `lvs -a -o +vg_free ${shellOperands(group)}`,
  }));
}

/** The mirrors that a lost disk has degraded are one trouble, and so one alert. */
function groupFindings(group: string, volumes: LogicalVolume[]): Finding[] {
  const missing = volumes[0]?.missingDisks ?? 0;
  const next = `lvs -a -o +devices ${shellOperands(group)}`;
  const degraded = volumes.filter(({ state }) => state === "degraded" || state === "rebuilding");
  if (missing > 0)
    return finding(`lvm:${group}`, "critical", () => ({
      message: `volume group ${group} is missing ${counted(missing, "disk")}`,
      detail: degraded.length > 0 ? `${counted(degraded.length, "RAID volume")} degraded` : null,
      next,
    }));
  return degraded.map(({ name, state }) => ({
    id: `lvm:${name}`,
    severity: "critical",
    message: `RAID volume ${name} is degraded${state === "rebuilding" ? ", rebuilding" : ""}`,
    next,
  }));
}

function invalidSnapshot({ name }: LogicalVolume): Finding {
  return {
    id: `lvm:${name}`,
    severity: "warning",
    message: `snapshot ${name} is no longer usable`,
    detail: "it can only be removed",
    next: `lvdisplay ${shellOperands(name)}`,
  };
}

export function alerts(volumes: LogicalVolume[], _: CheckOptions, context: ViewContext): Finding[] {
  return [
    ...[...groupBy(volumes, ({ group }) => group)].flatMap(([group, own]) => groupFindings(group, own)),
    ...volumes.filter(({ kind }) => kind === "pool").flatMap((pool) => poolFindings(pool, context)),
    ...volumes.filter(({ state }) => state === "invalid").map(invalidSnapshot),
  ];
}
