import type { Host } from "../../host/host.ts";
import { serviceStarts } from "../services/service-starts.ts";
import { isUnowned, unlessRefused } from "../services/systemd.ts";

const TIMEDATE = "org.freedesktop.timedate1";
const DAEMON = /^(?:systemd-timesyncd|chronyd?(?:-restricted)?|ntp|ntpd|ntpsec|ntpd-rs)\.service$/;

/** The services that keep the time and tell the kernel so, each with when it was started. */
export function timeDaemons(host: Host): [unit: string, start: number][] {
  return [...serviceStarts(host)].filter(([unit]) => DAEMON.test(unit));
}

/** timesyncd touches this file after every good answer. */
export function lastTimesyncdAnswer(host: Host): number | null {
  return host.files.stat("/run/systemd/timesync/synchronized")?.mtimeMs ?? null;
}

/** The kernel's view; null if there is no timedated to tell it. Asking starts timedated. */
export async function isKernelSynchronised(host: Host): Promise<boolean | null> {
  const bus = await host.bus("system");
  const answer = await unlessRefused(
    bus.property(TIMEDATE, "/org/freedesktop/timedate1", TIMEDATE, "NTPSynchronized"),
  ).catch((error: unknown) => {
    if (isUnowned(error)) return null;
    throw error;
  });
  return typeof answer === "boolean" ? answer : null;
}
