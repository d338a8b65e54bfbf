// A verdict says what is wrong. To say that something has cleared takes more: who raised it, and whether they looked.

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
const SETTLING_SECONDS = 600;

/** What one section or check saw. */
export interface Witness {
  /** Changes with its options, so that an alert which was configured away does not pass for mended. */
  key: string;
  /** The keys of the sections whose data it builds on. */
  reliesOn: string[];
  sight: "fresh" | "blind" | "absent";
  /** What it found, even if that is snoozed or ignored. */
  ids: string[];
  gaps: string[];
}

export interface Observation {
  alerts: Alert[];
  witnesses: Witness[];
  isSettling: boolean;
  time: number;
}

function keyOf({ section, check, options }: Reading): string {
  return `${check ?? section} ${digest(JSON.stringify(options))}`;
}

function sightOf(reading: Reading): Witness["sight"] {
  if (reading.status !== "ok") return reading.cause === "absent" ? "absent" : "blind";
  const { age, options } = reading;
  // A slow check's data without an age is only a fallback.
  const isFresh = age ? !age.isOld && age.failure === null : !(sharedOptionsOf(options).cache_seconds > 0);
  return isFresh ? "fresh" : "blind";
}

async function witnessOf(reading: Reading, all: Reading[], context: ViewContext): Promise<Witness> {
  const { alerts, gaps } = await judge([reading], context);
  const sections = all.filter(({ check, section }) => !check && section === reading.section);
  return {
    key: keyOf(reading),
    reliesOn: reading.check ? sections.filter((each) => sightOf(each) !== "absent").map(keyOf) : [],
    sight: sightOf(reading),
    ids: alerts.map(({ id }) => id),
    gaps: gaps.map(({ reason }) => reason),
  };
}

/** The host remembers what this pass has read, so no source is asked twice. */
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
    witnesses: await Promise.all(readings.map((each) => witnessOf(each, readings, collection))),
    isSettling: (uptimeSeconds(host) ?? Infinity) < SETTLING_SECONDS,
    time: host.now(),
  };
}
