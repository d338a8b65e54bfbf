// A verdict says what is wrong. To say that something has cleared takes more: which source raised it, and whether that ran.

import type { Config } from "../config/config.ts";
import { ALERTS } from "../config/layout.ts";
import { digest } from "../host/digest.ts";
import type { Host } from "../host/host.ts";
import type { Alert } from "../model/finding.ts";
import type { ViewContext } from "../model/source.ts";
import { uptimeSeconds } from "../probes/machine/system.ts";
import { Collection } from "../report/collection.ts";
import { afterSnoozes, judge, type Reading } from "../report/verdict.ts";
import type { AlertsOptions } from "../sections/alerts/options.ts";
import { sharedOptionsOf } from "../sections/section-options.ts";

/** Until then a service may not have had its chance to fail again, and the load is not judged. */
const JUST_BOOTED_SECONDS = 600;

/** What one section or check found in this sample. */
export interface SourceState {
  /** Changes with its options, so that an alert which was configured away is not reported as cleared. */
  key: string;
  /** The keys of the sections whose data it builds on. */
  dependsOn: string[];
  /** It is "unknown" if the source failed or has only old data, and "absent" if the host has no such thing. */
  status: "fresh" | "unknown" | "absent";
  /** What it found, even if that is snoozed or ignored. */
  ids: string[];
  gaps: string[];
}

export interface Observation {
  alerts: Alert[];
  sources: SourceState[];
  hasJustBooted: boolean;
  time: number;
}

function keyOf({ section, check, options }: Reading): string {
  return `${check ?? section} ${digest(JSON.stringify(options))}`;
}

function statusOf(reading: Reading): SourceState["status"] {
  if (reading.status !== "ok") return reading.cause === "absent" ? "absent" : "unknown";
  const { age, options } = reading;
  // A slow check's data without an age is only a fallback.
  const isFresh = age ? !age.isOld && age.failure === null : !(sharedOptionsOf(options).cache_seconds > 0);
  return isFresh ? "fresh" : "unknown";
}

async function stateOf(reading: Reading, all: Reading[], context: ViewContext): Promise<SourceState> {
  const { alerts, gaps } = await judge([reading], context);
  const sections = all.filter(({ check, section }) => !check && section === reading.section);
  return {
    key: keyOf(reading),
    dependsOn: reading.check ? sections.filter((each) => statusOf(each) !== "absent").map(keyOf) : [],
    status: statusOf(reading),
    ids: alerts.map(({ id }) => id),
    gaps: gaps.map(({ reason }) => reason),
  };
}

/** The host remembers what this sample has read, so no source is asked twice. */
export async function observe(host: Host, config: Config): Promise<Observation> {
  const isOff = config.off.includes(ALERTS);
  const collection = new Collection(host, isOff ? { ...config, unshown: [] } : config);
  const shown = config.layout.find(({ section }) => section === ALERTS);
  const options = (isOff ? {} : (shown?.options ?? config.sections[ALERTS])) as AlertsOptions;
  // That deliveries fail is stale news by the time that it can be delivered.
  const readings = (await collection.readings(options)).filter(({ check }) => check !== "notifying");
  const { alerts } = await afterSnoozes(host, await collection.verdictOn(readings, options));
  return {
    alerts,
    sources: await Promise.all(readings.map((each) => stateOf(each, readings, collection))),
    hasJustBooted: (uptimeSeconds(host) ?? Infinity) < JUST_BOOTED_SECONDS,
    time: host.now(),
  };
}
