import { Absent } from "../../host/errors.ts";
import { type Host, requireLinux } from "../../host/host.ts";
import { type Finding, finding } from "../../model/finding.ts";
import type { CacheTriggers, ViewContext } from "../../model/source.ts";
import { isContainer } from "../../probes/machine/guest.ts";
import { areMappingsHealthy, arrivedVolumes, mappedNames } from "../../probes/storage/device-mapper.ts";
import type { LogicalVolume } from "../../probes/storage/lvm.ts";
import { counted, formatPercent } from "../../render/units.ts";
import { firstOfEach, groupBy } from "../../util/lists.ts";
import { shellOperands } from "../../util/shell.ts";
import type { CheckOptions } from "../check.ts";

const POOL_WARNING = 0.9;
const POOL_CRITICAL = 0.98;
const FAULTS: Partial<Record<LogicalVolume["state"], string>> = {
  failed: "has failed",
  damaged: "has metadata that needs a repair",
};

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
  if (await areMappingsHealthy(host, POOL_WARNING)) return [];
  return (await import("../../probes/storage/lvm.ts")).logicalVolumes(host);
}

/** Only a pool can run out. A thin volume that is full has merely had all its blocks written once. */
function poolFindings(pool: LogicalVolume, { display }: ViewContext): Finding[] {
  const { name, group, kind, state, dataUsed, metadataUsed } = pool;
  const used = Math.max(dataUsed ?? 0, metadataUsed ?? 0);
  const percent = formatPercent(used, display, { roundUp: true }).trim();
  const fullness = used === dataUsed ? `is ${percent} full` : `has used ${percent} of its metadata space`;
  const fault = FAULTS[state];
  const isCritical = fault !== undefined || used >= POOL_CRITICAL;
  return finding(`lvm:${name}`, isCritical ? "critical" : used >= POOL_WARNING ? "warning" : "ok", () => ({
    message: `${kind === "vdo" ? "VDO" : "thin"} pool ${name} ${fault ?? fullness}`,
    detail: fault ? null : "when full, writes to its volumes stop",
    next: `lvs -a -o +vg_free ${shellOperands(group)}`,
  }));
}

/** Several parts of one volume, such as a pool's data and its metadata, have one trouble between them. */
function onePerOwner(volumes: LogicalVolume[]): LogicalVolume[] {
  return firstOfEach(volumes, ({ owner }) => owner);
}

/** The mirrors that a lost disk has degraded are one trouble, and so one alert. */
function groupFindings(group: string, volumes: LogicalVolume[]): Finding[] {
  const missing = volumes[0]?.missingDisks ?? 0;
  const next = `lvs -a -o +devices ${shellOperands(group)}`;
  const degraded = onePerOwner(volumes.filter(({ state }) => state === "degraded" || state === "rebuilding"));
  if (missing > 0)
    return finding(`lvm:${group}`, "critical", () => ({
      message: `volume group ${group} is missing ${counted(missing, "disk")}`,
      detail: degraded.length > 0 ? `${counted(degraded.length, "RAID volume")} degraded` : null,
      next,
    }));
  const caches = onePerOwner(volumes.filter(({ kind, state }) => kind === "cache" && state !== "sound"));
  return [...degraded, ...caches].map(({ name, kind, state }) => ({
    id: `lvm:${name}`,
    severity: "critical",
    message:
      kind === "cache"
        ? `the cache of ${name} ${FAULTS[state]}`
        : `RAID volume ${name} is degraded${state === "rebuilding" ? ", rebuilding" : ""}`,
    next,
  }));
}

function brokenSnapshot({ name, state }: LogicalVolume): Finding {
  return {
    id: `lvm:${name}`,
    severity: "warning",
    message: `snapshot ${name} ${state === "invalid" ? "is no longer usable" : "could not be merged"}`,
    detail: state === "invalid" ? "it can only be removed" : null,
    next: `lvdisplay ${shellOperands(name)}`,
  };
}

export function alerts(volumes: LogicalVolume[], _: CheckOptions, context: ViewContext): Finding[] {
  return [
    ...[...groupBy(volumes, ({ group }) => group)].flatMap(([group, own]) => groupFindings(group, own)),
    ...volumes
      .filter(({ kind }) => kind === "pool" || kind === "vdo")
      .flatMap((pool) => poolFindings(pool, context)),
    ...volumes.filter(({ state }) => state === "invalid" || state === "unmerged").map(brokenSnapshot),
  ];
}
