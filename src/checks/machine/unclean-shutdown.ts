import { Absent } from "../../host/errors.ts";
import { type Host, isSystemdRunning, requireLinux } from "../../host/host.ts";
import type { Finding } from "../../model/finding.ts";
import type { CacheTriggers, ViewContext } from "../../model/source.ts";
import { readBoots } from "../../probes/machine/boots.ts";
import { isContainer } from "../../probes/machine/guest.ts";
import { bootId, bootTime, kernelRelease } from "../../probes/machine/system.ts";
import { DAY_MS, formatAge } from "../../render/time.ts";

export interface UncleanShutdowns {
  /** When the machine came back from each, newest first. */
  boots: number[];
  next: string;
}

const ALERT_MS = 3 * DAY_MS;
/** wtmp's row of a boot is written a little after systemd has made the machine's id. */
const FIRST_BOOT_MS = 60_000;

/** log2ram and its kin save /var/log before the shutdown is recorded. */
function keepsLogsInMemory(host: Host): boolean {
  const mount = host.mounts.all.findLast(({ mountPoint }) => mountPoint === "/var/log");
  return mount !== undefined && (mount.type === "tmpfs" || mount.source.startsWith("/dev/zram"));
}

/** When the machine got its identity: systemd's, or cloud-init's for this instance. */
function birthTimes({ files }: Host): number[] {
  const marks = ["/etc/machine-id", "/var/lib/cloud/instance/sem/config_scripts_per_instance"];
  return marks.flatMap((mark) => files.stat(mark)?.mtimeMs ?? []);
}

export const section = "boot";
export const cacheSeconds = 6 * 3600;

export function cacheTriggers(host: Host): CacheTriggers {
  requireLinux(host);
  const booted = bootTime(host);
  if (booted === null || host.now() - booted > ALERT_MS) throw new Absent("there was no recent boot");
  // Windows ends WSL without a shutdown whenever it is idle.
  if (isContainer(host.files) || /microsoft/i.test(kernelRelease(host) ?? ""))
    throw new Absent("the host starts and stops this system");
  if (keepsLogsInMemory(host)) throw new Absent("shutdowns are not recorded");
  return { dropOnChange: bootId(host), refreshOnChange: "" };
}

export async function collect(host: Host): Promise<UncleanShutdowns> {
  const boots = await readBoots(host, host.now() - ALERT_MS);
  // An image that was taken of a running machine holds a boot without an end, which is not the clone's own.
  const born = Math.max(...birthTimes(host).filter((time) => time <= host.now()));
  const isFirstBoot = (time: number, before = 0) =>
    born >= Math.max(time - FIRST_BOOT_MS, (time + before) / 2);
  const unclean = boots.filter(
    ({ time, followsCleanEnd }, index) =>
      followsCleanEnd === false && !isFirstBoot(time, boots[index + 1]?.time),
  );
  const hasJournal = isSystemdRunning(host) && host.files.exists("/var/log/journal");
  const back = boots.findIndex(({ time }) => time === unclean[0]?.time) + 1;
  return {
    boots: unclean.map(({ time }) => time),
    next: hasJournal ? `journalctl -b -${back} -e` : "last -x",
  };
}

export function alerts({ boots, next }: UncleanShutdowns, _: unknown, { now }: ViewContext): Finding[] {
  const recent = boots.filter((time) => now - time <= ALERT_MS);
  const [since] = recent;
  if (since === undefined) return [];
  const message =
    recent.length === 1
      ? `the machine started ${formatAge(since, now)} after an unclean shutdown`
      : `the machine started after an unclean shutdown ${recent.length} times in 3 days, last ${formatAge(since, now)}`;
  const detail = "a crash, a power cut or a forced reset";
  return [{ id: "boot:unclean", severity: "warning", message, detail, next, since }];
}
