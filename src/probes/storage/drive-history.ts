// What a drive said before: its counts of defects, to tell new ones from old, and its verdict, for while it sleeps.

import { digest } from "../../host/digest.ts";
import { describeError, orNull } from "../../host/errors.ts";
import { realFiles, writeAtomically } from "../../host/files.ts";
import type { Host } from "../../host/host.ts";
import { stateDirectory } from "../../host/state-directory.ts";
import { readState, type StateFormat, updateState } from "../../host/state-file.ts";
import { DAY_MS } from "../../render/time.ts";
import { isRecord } from "../../util/lists.ts";
import { driveNames } from "./drive-names.ts";
import { type Drive, readDrive } from "./smart.ts";

export interface TrackedDrive extends Drive {
  /** How much each of the lifelong counts has risen lately. */
  recent: { uncorrectable: number; reallocated: number };
}

interface Trend {
  count: number;
  /** What it has gained since it last lay still for `RECENT_MS`. */
  rise: number;
  roseAt: number;
}

/** By the drive's identity and the name of the count. Those that changed last come last. */
type Trends = Record<string, Trend>;

/** The counts never fall, so an alert has to age out. */
const RECENT_MS = 30 * DAY_MS;
const MOST_TRENDS = 2000;

const isTrend = (value: unknown) =>
  isRecord(value) && [value.count, value.rise, value.roseAt].every(Number.isFinite);

const DRIVE_COUNTS: StateFormat<Trends> = {
  name: "drive-counts.json",
  version: 1,
  decode: ({ trends }) =>
    Object.fromEntries(
      Object.entries(isRecord(trends) ? trends : {}).filter(([, each]) => isTrend(each)),
    ) as Trends,
  encode: (trends) => ({ trends: Object.fromEntries(Object.entries(trends).slice(-MOST_TRENDS)) }),
};

const recentRise = ({ rise, roseAt }: Trend, now: number) => (now - roseAt < RECENT_MS ? rise : 0);

function advance(before: Trend, count: number, now: number): Trend {
  if (count === before.count) return before;
  return { count, rise: Math.max(0, recentRise(before, now) + count - before.count), roseAt: now };
}

function slotOf(host: Host, name: string): string {
  return `${name} ${host.files.readValue(`/sys/block/${name}/device/wwid`)}`;
}

/** Adds the trends that have changed to `changed`. */
function track(host: Host, name: string, drive: Drive, stored: Trends, changed: Trends): TrackedDrive {
  const now = host.now();
  const identity = digest(`${drive.model} ${drive.serial ?? slotOf(host, name)}`);
  const riseOf = (kind: keyof TrackedDrive["recent"]) => {
    const [key, count] = [`${kind} ${identity}`, drive.defects[kind]];
    if (count === undefined) return 0;
    // At first sight, lost data is news, and sectors that were replaced at some time are not.
    const before = stored[key] ?? { count: kind === "reallocated" ? count : 0, rise: 0, roseAt: now };
    const trend = advance(before, count, now);
    if (trend !== stored[key]) changed[key] = trend;
    return recentRise(trend, now);
  };
  return { ...drive, recent: { uncorrectable: riseOf("uncorrectable"), reallocated: riseOf("reallocated") } };
}

/** A failing disk is no better for being asleep, so its last verdict stands until it gives another. */
function orLastTrouble(host: Host, name: string, drive: TrackedDrive): TrackedDrive {
  if (!host.cacheDirectory) return drive;
  const file = `${host.cacheDirectory}/drive-${digest(slotOf(host, name))}`;
  const { state, defects, recent } = drive;
  if (state === "failed" || defects.pending || recent.uncorrectable || recent.reallocated)
    orNull(() => writeAtomically(file, JSON.stringify({ version: 1, drive }), 0o600));
  else if (state === "passed") realFiles.remove(file);
  const stored = state === "asleep" ? orNull(() => JSON.parse(realFiles.read(file) ?? "")) : null;
  // An earlier release stored fewer fields.
  return stored?.version === 1 ? { ...drive, ...stored.drive } : drive;
}

/** Null once they are stored, or else what stood in the way. */
async function store(host: Host, directory: string | null, changed: Trends): Promise<string | null> {
  if (Object.keys(changed).length === 0) return null;
  if (directory === null) return "there is no directory for them";
  return updateState(host, directory, DRIVE_COUNTS, (stored) => ({
    ...Object.fromEntries(Object.entries(stored).filter(([key]) => !(key in changed))),
    ...changed,
  })).then(() => null, describeError);
}

/** It writes, so it is for a worker. */
export async function trackDrives(host: Host): Promise<TrackedDrive[]> {
  const directory = stateDirectory(host);
  const stored = (directory && readState(directory, DRIVE_COUNTS)) || {};
  const changed: Trends = {};
  const drives = await Promise.all(
    driveNames(host.files).map(async (name) =>
      orLastTrouble(host, name, track(host, name, await readDrive(host, name), stored, changed)),
    ),
  );
  const failure = await store(host, directory, changed);
  return drives.map((drive) =>
    failure && drive.defects.reallocated !== undefined
      ? { ...drive, reason: `its counts of defects cannot be kept: ${failure}` }
      : drive,
  );
}
