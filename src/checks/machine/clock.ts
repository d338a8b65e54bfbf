import { Absent } from "../../host/errors.ts";
import { type Host, isSystemdRunning } from "../../host/host.ts";
import { type Finding, finding } from "../../model/finding.ts";
import type { CacheTriggers } from "../../model/source.ts";
import { isContainer } from "../../probes/machine/guest.ts";
import { readSystem } from "../../probes/machine/system.ts";
import { isKernelSynchronised, lastTimesyncdAnswer, timeDaemons } from "../../probes/machine/time-sync.ts";
import { managerProperty, shortName, unlessRefused, withManager } from "../../probes/services/systemd.ts";
import { logCommand } from "../services/failed-units.ts";

export interface Clock {
  isAdrift: boolean;
  daemon: string | null;
  /** What the daemon says is wrong. */
  cause?: string;
}

/** The time that a daemon gets to find its servers. */
const SETTLING_MS = 17 * 60_000;
/** By default timesyncd asks at least every 34 minutes. */
const RECENT_ANSWER_MS = 60 * 60_000;
const CAUSES = {
  abandoned: "chrony has lost its servers",
  slewing: "it is over a minute off, which chrony corrects slowly",
};

export const section = "clock";
export const cacheSeconds = 3600;

export function cacheTriggers(host: Host): CacheTriggers {
  if (!isSystemdRunning(host) || isContainer(host.files))
    throw new Absent("the clock is not systemd's to keep");
  const isWithin = (span: number, time: number | null) => time !== null && Math.abs(host.now() - time) < span;
  if (isWithin(RECENT_ANSWER_MS, lastTimesyncdAnswer(host)))
    throw new Absent("timesyncd has just set the clock");
  const daemons = timeDaemons(host);
  const isSettling =
    daemons.some(([, start]) => isWithin(SETTLING_MS, start)) ||
    (readSystem(host).uptime_seconds ?? 0) * 1000 < SETTLING_MS;
  if (isSettling) throw new Absent("it is too early to tell");
  return { dropOnChange: daemons.join(), refreshOnChange: "" };
}

export async function collect(host: Host): Promise<Clock> {
  const daemon = timeDaemons(host)[0]?.[0] ?? null;
  // A hypervisor may keep its guest's clock, and does not tell the guest's kernel so.
  const isLeftToHypervisor =
    daemon === null &&
    (await withManager(host, "system", (bus) => unlessRefused(managerProperty(bus, "Virtualization"))));
  if (isLeftToHypervisor) return { isAdrift: false, daemon };
  // chrony is asked first, since starting timedated leaves lines in the journal. Without `rtcsync`, it also leaves
  // the flag set that an older timedated takes for "not synchronised".
  if (daemon?.startsWith("chrony")) {
    const state = await (await import("../../probes/machine/chrony.ts")).readChronyState(host);
    if (state === "synchronised") return { isAdrift: false, daemon };
    if (state !== "unsure") return { isAdrift: true, daemon, cause: CAUSES[state] };
  }
  return { isAdrift: (await isKernelSynchronised(host)) === false, daemon };
}

export function alerts({ isAdrift, daemon, cause }: Clock): Finding[] {
  return finding("clock:unsynchronised", isAdrift ? "warning" : "ok", () => ({
    message: "the clock is not synchronised",
    detail: cause ?? (daemon === null ? null : `although ${shortName(daemon)} is running`),
    next: daemon === null ? "timedatectl" : logCommand({ unit: daemon, user: false }),
  }));
}
