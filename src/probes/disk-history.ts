import { orNull } from "../host/errors.ts";
import { DAY, HOUR, LONGEST_WINDOW, type Sample } from "./disk-trend.ts";

/** The file is `{"version": 1, "mounts": {"/var": [[seconds since the epoch, bytes available], …]}}`. */
const VERSION = 1;
const MOST_MOUNTS = 32;
export const MAX_HISTORY_BYTES = 1024 * 1024;

/** Each mount's samples, oldest first. */
type DiskHistory = Map<string, Sample[]>;

export interface DiskReading {
  mount: string;
  sample: Sample;
}

function isSeries(value: unknown): value is Sample[] {
  const isSample = (sample: unknown, index: number, all: Sample[]) =>
    Array.isArray(sample) &&
    sample.length === 2 &&
    sample.every((figure) => Number.isFinite(figure) && figure >= 0) &&
    sample[0] > (all[index - 1]?.[0] ?? -1);
  return Array.isArray(value) && value.every(isSample);
}

/** Whatever is damaged is started afresh. Null for a later release's file, which is left alone. */
export function parseHistory(text: string | null): DiskHistory | null {
  const { version, mounts } = orNull(() => JSON.parse(text ?? "null")) ?? {};
  if (Number.isInteger(version) && version > VERSION) return null;
  const entries = version === VERSION ? Object.entries(mounts ?? {}) : [];
  return new Map(entries.filter((entry): entry is [string, Sample[]] => isSeries(entry[1])));
}

/** With more mounts than the history holds, those with the least room. */
function tracked(present: DiskReading[]): DiskReading[] {
  return present.toSorted((a, b) => a.sample[1] - b.sample[1]).slice(0, MOST_MOUNTS);
}

function isSampleDue(series: Sample[] | undefined, [time]: Sample): boolean {
  return Math.abs(time - (series?.at(-1)?.[0] ?? -Infinity)) >= HOUR;
}

export function isDue(history: DiskHistory, present: DiskReading[]): boolean {
  return tracked(present).some(({ mount, sample }) => isSampleDue(history.get(mount), sample));
}

/** Hourly samples for two days. Before that, the emptiest and the fullest of every twelve hours. */
function thinned(series: Sample[], now: number): Sample[] {
  const kept = series.filter(([time]) => time <= now && now - time <= LONGEST_WINDOW);
  const periodOf = ([time]: Sample) => Math.floor(time / (12 * HOUR));
  return kept.filter((sample) => {
    if (now - sample[0] <= 2 * DAY) return true;
    const peers = kept.filter((other) => periodOf(other) === periodOf(sample)).sort((a, b) => a[1] - b[1]);
    return sample === peers[0] || sample === peers.at(-1);
  });
}

/** The history with the present readings added, within its bounds. */
export function historyText(history: DiskHistory, present: DiskReading[]): string {
  const now = Math.max(...tracked(present).map(({ sample }) => sample[0]));
  const updated: DiskHistory = new Map();
  for (const { mount, sample } of tracked(present)) {
    const series = history.get(mount) ?? [];
    const earlier = series.filter(([time]) => time < sample[0]);
    updated.set(mount, isSampleDue(series, sample) ? [...earlier, sample] : series);
  }
  // Another config may watch other mounts.
  for (const [mount, series] of history) if (!updated.has(mount)) updated.set(mount, series);
  const mounts = [...updated]
    .map(([mount, series]) => [mount, thinned(series, now + HOUR)] as const)
    .filter(([, series]) => series.length > 0)
    .slice(0, MOST_MOUNTS);
  return JSON.stringify({ version: VERSION, mounts: Object.fromEntries(mounts) });
}
