import { realFiles } from "../../host/files.ts";
import type { Host } from "../../host/host.ts";
import { readState, type StateFormat, updateState } from "../../host/state-file.ts";
import { DAY, HOUR, type Sample } from "./disk-trend.ts";

const MOST_MOUNTS = 32;
/** Enough for the trend's longest window, once downsampled. */
const MOST_SAMPLES = 176;

/** Each mount's samples, oldest first. */
export type DiskHistory = Map<string, Sample[]>;

export interface DiskReading {
  mount: string;
  sample: Sample;
}

const oldestFirst = (a: Sample, b: Sample) => a[0] - b[0];

function isSeries(value: unknown): value is Sample[] {
  const isSample = (sample: unknown, index: number, all: Sample[]) =>
    Array.isArray(sample) &&
    sample.length === 2 &&
    sample.every((figure) => Number.isFinite(figure) && figure >= 0) &&
    sample[0] > (all[index - 1]?.[0] ?? -1);
  return Array.isArray(value) && value.every(isSample);
}

/** The file is `{"version": 1, "mounts": {"/var": [[seconds since the epoch, bytes available], …]}}`. */
export const DISK_HISTORY: StateFormat<DiskHistory> = {
  name: "disk-history.json",
  version: 1,
  decode: ({ mounts }) =>
    new Map(Object.entries(mounts ?? {}).filter((entry): entry is [string, Sample[]] => isSeries(entry[1]))),
  encode: (history) => ({ mounts: Object.fromEntries(history) }),
};

/** With more mounts than the history holds, those with the least free space. */
function trackedReadings(present: DiskReading[]): DiskReading[] {
  return present.toSorted((a, b) => a.sample[1] - b.sample[1]).slice(0, MOST_MOUNTS);
}

function isSampleDue(series: Sample[] | undefined, [time]: Sample): boolean {
  return !series?.some(([other]) => Math.abs(time - other) < HOUR);
}

export function isDue(history: DiskHistory, present: DiskReading[]): boolean {
  return trackedReadings(present).some(({ mount, sample }) => isSampleDue(history.get(mount), sample));
}

/** Hourly samples for the last two days. Before that, the emptiest and the fullest of every twelve hours. */
function downsample(stretch: Sample[]): Sample[] {
  const end = stretch.at(-1)?.[0] ?? 0;
  const periodOf = ([time]: Sample) => Math.floor(time / (12 * HOUR));
  return stretch.filter((sample) => {
    if (end - sample[0] <= 2 * DAY) return true;
    const peers = stretch.filter((other) => periodOf(other) === periodOf(sample)).sort((a, b) => a[1] - b[1]);
    return sample === peers[0] || sample === peers.at(-1);
  });
}

/** Splits a series wherever more than a day has no sample: the machine was off, or its clock jumped. */
export function splitAtGaps(series: Sample[]): Sample[][] {
  const starts = series.flatMap(([time], index) =>
    time - (series[index - 1]?.[0] ?? -Infinity) > DAY ? index : [],
  );
  return starts.map((start, index) => series.slice(start, starts[index + 1]));
}

/**
 * The clock may be wrong, so no sample is dropped for its date alone. When there are too many, those
 * furthest from the present are dropped.
 */
function trimSeries(series: Sample[], now: number): Sample[] {
  const distance = ([time]: Sample) => Math.abs(time - now);
  const nearestFirst = splitAtGaps(series)
    .flatMap(downsample)
    .sort((a, b) => distance(a) - distance(b));
  return nearestFirst.slice(0, MOST_SAMPLES).sort(oldestFirst);
}

/** The samples of both. Where they are of the same hour, the first history's are kept. */
function mergeHistories(history: DiskHistory, other: DiskHistory): DiskHistory {
  const all = new Map(history);
  for (const [mount, samples] of other) {
    const series = history.get(mount) ?? [];
    all.set(mount, [...series, ...samples.filter((sample) => isSampleDue(series, sample))].sort(oldestFirst));
  }
  return all;
}

/** The history with the present readings added, within its bounds. */
export function withReadings(history: DiskHistory, present: DiskReading[]): DiskHistory {
  const readings: DiskHistory = new Map(
    trackedReadings(present).map(({ mount, sample }) => [mount, [sample]]),
  );
  const now = Math.max(...trackedReadings(present).map(({ sample }) => sample[0]));
  // Another config may watch other mounts. Those that were seen last stay longest.
  const rank = ([mount, series]: [string, Sample[]]) =>
    readings.has(mount) ? Number.MAX_SAFE_INTEGER : (series.at(-1)?.[0] ?? 0);
  const mounts = [...mergeHistories(history, readings)]
    .sort((a, b) => rank(b) - rank(a))
    .slice(0, MOST_MOUNTS);
  return new Map(mounts.map(([mount, series]) => [mount, trimSeries(series, now)]));
}

export interface HistoryJob {
  directory: string;
  present: DiskReading[];
}

/** A history that was kept in the cache directory while the state directory could not be used. */
function strayHistory({ cacheDirectory }: Host, directory: string): DiskHistory | null {
  if (cacheDirectory === null || cacheDirectory === directory) return null;
  return realFiles.exists(`${cacheDirectory}/${DISK_HISTORY.name}`)
    ? readState(cacheDirectory, DISK_HISTORY)
    : null;
}

/** The history is null if a later release wrote it. */
export function readHistory(
  host: Host,
  directory: string,
): { history: DiskHistory | null; hasStray: boolean } {
  const history = readState(directory, DISK_HISTORY);
  const stray = strayHistory(host, directory);
  return { history: history && stray ? mergeHistories(history, stray) : history, hasStray: stray !== null };
}

/** Stores the readings, and takes over a stray history. */
export async function addToHistory(host: Host, { directory, present }: HistoryJob): Promise<void> {
  const stray = strayHistory(host, directory);
  await updateState(host, directory, DISK_HISTORY, (history) =>
    withReadings(stray ? mergeHistories(history, stray) : history, present),
  );
  if (stray) realFiles.remove(`${host.cacheDirectory}/${DISK_HISTORY.name}`);
}
