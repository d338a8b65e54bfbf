import { Absent } from "../../host/errors.ts";
import { type Host, isSystemdRunning } from "../../host/host.ts";
import type { Finding } from "../../model/finding.ts";
import type { CollectContext } from "../../model/source.ts";
import { LOOP_WINDOW_MS, MOST_RESTARTS, oftenRestarted } from "../../probes/services/crashes.ts";
import { serviceStarts } from "../../probes/services/service-starts.ts";
import { shortName, withManager } from "../../probes/services/systemd.ts";
import type { CheckOptions } from "../check.ts";
import { crashRecord } from "./crash-record.ts";
import { logCommand, templateOf, unitId } from "./failed-units.ts";

export interface CrashLoop {
  unit: string;
  restarts: number;
  /** False where only the counter speaks, which says neither when nor why a service was restarted. */
  isCertain: boolean;
}

const SHORT_RUN_MS = LOOP_WINDOW_MS / MOST_RESTARTS;
const JUST_NOW_MS = 30_000;
const RECORD_OPTIONS = { optional: true, cache_seconds: 30 };

export const section = "services";

/** The counters name the suspects at once. Only if there is one is the journal read, in the background. */
export async function collect(host: Host, _: CheckOptions, context: CollectContext): Promise<CrashLoop[]> {
  if (!isSystemdRunning(host)) throw new Absent("systemd is not running");
  const starts = serviceStarts(host);
  const ageOf = (unit: string) => Math.abs(context.now - (starts.get(unit) ?? 0));
  const young = [...starts.keys()].filter((unit) => ageOf(unit) < SHORT_RUN_MS);
  const suspects = await withManager(host, "system", (bus) => oftenRestarted(bus, young));
  if (suspects.length === 0) return [];

  const record = await context.read(crashRecord, RECORD_OPTIONS).catch(() => null);
  const failures = record && !record.age?.isOld ? record.data : {};
  return suspects.flatMap(({ unit, restarts, lastRun }) => {
    const count = failures[unit];
    const diedYoung = lastRun?.hasFailed && lastRun.milliseconds < SHORT_RUN_MS;
    if (diedYoung || (count ?? 0) > MOST_RESTARTS) return { unit, restarts, isCertain: true };
    if (count !== undefined || lastRun) return [];
    // An old record that shows the service to end cleanly, or seldom, still excuses it.
    const earlier = record?.data[unit];
    const isLikely = earlier === undefined ? ageOf(unit) < JUST_NOW_MS : earlier > MOST_RESTARTS;
    return isLikely ? { unit, restarts, isCertain: false } : [];
  });
}

export function alerts(loops: CrashLoop[]): Finding[] {
  return loops.map(({ unit, restarts, isCertain }) => ({
    id: unitId({ unit, user: false }),
    severity: isCertain ? "critical" : "warning",
    message: `${shortName(unit)} ${isCertain ? "keeps crashing" : "has just been restarted again"}`,
    detail: `${restarts} restarts`,
    next: logCommand({ unit, user: false }),
    family: templateOf(unit)?.concat(" in a loop"),
  }));
}
