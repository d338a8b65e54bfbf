// What the disk history adds to the alert of a full disk: whether it is news.

import type { Host } from "../../host/host.ts";
import { stateDirectory } from "../../host/state-directory.ts";
import type { Alert } from "../../model/finding.ts";
import type { CollectContext, ViewContext } from "../../model/source.ts";
import { readHistory } from "../../probes/storage/disk-history.ts";
import { DAY, HOUR, type Sample } from "../../probes/storage/disk-trend.ts";
import type { Filesystem } from "../../probes/storage/filesystems/filesystem.ts";
import { formatRoughDuration } from "../../render/time.ts";
import { counted, formatSize } from "../../render/units.ts";

const WINDOW = 7 * DAY;
/** A change of less than this share of the disk is noise. */
const LEAST_SHARE = 0.01;

export function roundedDuration(seconds: number): string {
  if (seconds < HOUR) return formatRoughDuration(seconds);
  const [count, unit] = seconds < 1.5 * DAY ? [seconds / HOUR, "hour"] : [seconds / DAY, "day"];
  return counted(Math.round(count), unit);
}

/** Counts from the last time in the window that the disk was about at its emptiest. */
export function growthText(
  series: Sample[],
  { available_bytes: available, total_bytes }: Filesystem,
  { now, display }: ViewContext,
): string | null {
  const ageOf = ([time]: Sample) => now / 1000 - time;
  const samples = series.filter((sample) => ageOf(sample) > 0 && ageOf(sample) <= WINDOW);
  const [oldest] = samples;
  if (!oldest || available === null || total_bytes === null) return null;
  const noise = total_bytes * LEAST_SHARE;
  const most = Math.max(...samples.map(([, bytes]) => bytes));
  if (most - available < noise) {
    const isSteady = ageOf(oldest) >= DAY && samples.every(([, bytes]) => available - bytes < noise);
    return isSteady ? `steady for ${roundedDuration(ageOf(oldest))}` : null;
  }
  const start = samples.findLast(([, bytes]) => most - bytes < noise / 4) ?? oldest;
  return `up ${formatSize(start[1] - available, display)} in ${roundedDuration(ageOf(start))}`;
}

export async function withGrowth(alerts: Alert[], host: Host, context: CollectContext): Promise<Alert[]> {
  const directory = stateDirectory(host);
  const history = directory === null ? null : readHistory(host, directory).history;
  const present = (await context.watched<Filesystem[]>("storage")).flatMap(({ data, age }) =>
    age?.isOld ? [] : data,
  );
  return alerts.map((alert) => {
    const disk = present.find(({ mount }) => alert.id === `disk:${mount}`);
    if (!disk || alert.detail) return alert;
    return { ...alert, detail: growthText(history?.get(disk.mount) ?? [], disk, context) };
  });
}
