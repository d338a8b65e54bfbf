// Mounts and swap that no table lists may still be the work of the boot: of the initramfs, a container's manager or a script.

import { type Host, isSystemdRunning } from "../../host/host.ts";
import { runningServices } from "../services/running-services.ts";
import { millisecondsOf, unitProperties, unitStates, withManager } from "../services/systemd.ts";

/** Those of the mount and swap units that this boot brought up, and that the next one has no reason to leave out. */
export async function madeByBoot(host: Host, units: string[]): Promise<Set<string>> {
  if (units.length === 0 || !isSystemdRunning(host)) return new Set();
  const names = ["local-fs-pre.target", "multi-user.target", ...units];
  const [start, end, ...others] = await withManager(host, "system", async (bus) => {
    const asked = (await unitStates(bus, names)).map(async (state) => {
      if (!state) return null;
      const unit = await unitProperties(bus, state, "Unit", [
        "ActiveEnterTimestampMonotonic",
        "ActiveEnterTimestamp",
        "FragmentPath",
        "SourcePath",
      ]);
      return {
        order: Number(unit.ActiveEnterTimestampMonotonic),
        time: millisecondsOf(unit.ActiveEnterTimestamp),
        hasOwnFile: Boolean(unit.FragmentPath) && unit.SourcePath !== "/etc/fstab",
      };
    });
    return Promise.all(asked);
  });
  // What came up with the boot may have come from a line that has been removed since.
  const isFstabAsAtBoot = (host.files.stat("/etc/fstab")?.mtimeMs ?? 0) <= (end?.time ?? 0);
  return new Set(
    units.filter((_, at) => {
      const unit = others[at];
      if (!unit) return false;
      if (unit.order < (start?.order ?? 0)) return true;
      return unit.order < (end?.order ?? 0) && (isFstabAsAtBoot || unit.hasOwnFile);
    }),
  );
}

/** A FUSE filesystem lives as long as its program. If that is a service, it is judged as one. */
export function isMountedByService(host: Host, point: string): boolean {
  return [...runningServices(host).values()]
    .flat()
    .some((pid) => host.files.read(`/proc/${pid}/cmdline`, 4096)?.split("\0").includes(point));
}
