import { startInBackground } from "../../host/background.ts";
import type { Host } from "../../host/host.ts";
import { isSampleComing } from "../../host/sample-times.ts";
import { stateDirectory } from "../../host/state-directory.ts";
import type { Nameable } from "../../model/display-name.ts";
import { type Figure, figure } from "../../model/figure.ts";
import { type Finding, finding } from "../../model/finding.ts";
import type { CollectContext, ViewContext } from "../../model/source.ts";
import {
  addToHistory,
  type DiskReading,
  type HistoryJob,
  isDue,
  readHistory,
} from "../../probes/storage/disk-history.ts";
import { DAY, HOUR, secondsUntilFull } from "../../probes/storage/disk-trend.ts";
import type { Filesystem } from "../../probes/storage/filesystems/filesystem.ts";
import { type AutoLevels, type Levels, levelSeverity, settledLevels } from "../../render/levels.ts";
import { formatSize } from "../../render/units.ts";
import type { CheckOptions } from "../check.ts";
import { roundedDuration } from "./disk-growth.ts";
import { largestDirectories } from "./disk-space.ts";
import { allOwnMounts, mountLabel, settingsOf, withMountNames } from "./own-mounts.ts";

export interface Forecast extends Nameable {
  mount: string;
  seconds: number;
  availableBytes: number;
}

async function readings(context: CollectContext): Promise<DiskReading[]> {
  const all = (await context.watched<Filesystem[]>("storage")).flatMap(({ data, age }) => {
    const time = Math.floor((age?.collectedAt ?? context.now) / 1000);
    return data.flatMap(({ mount, available_bytes, can_fill, gone_read_only }): DiskReading[] =>
      available_bytes === null || !can_fill || gone_read_only
        ? []
        : [{ mount, sample: [time, available_bytes] }],
    );
  });
  return [...new Map(all.map((each) => [each.mount, each])).values()];
}

/** Whether a mount's own table raises no alert even when it is full. */
function isMeantToFill(table: AutoLevels | null | undefined): boolean {
  return !!table && table.levels !== "auto" && levelSeverity(settledLevels(table, null), 1) === "ok";
}

export const section = "storage";

/** What `sysstatus sample` stores itself once its report is made, so that it can tell of a failure. */
function unstored(host: Host): HistoryJob[] {
  return host.once(unstored, () => []);
}

export async function storeSamples(host: Host): Promise<void> {
  for (const job of unstored(host).splice(0)) await addToHistory(host, job);
}

export async function collect(host: Host, _: CheckOptions, context: CollectContext): Promise<Forecast[]> {
  const present = await readings(context);
  const directory = present.length === 0 ? null : stateDirectory(host);
  if (directory === null) return [];
  const { history, hasStray } = readHistory(host, directory);
  if (history === null) return [];
  if (hasStray || isDue(history, present)) {
    const input: HistoryJob = { directory, present };
    const { waitsFor } = context.config;
    if (waitsFor === "sample") unstored(host).push(input);
    else if (waitsFor !== "none" || !isSampleComing(host))
      await startInBackground(host, "disk-history", { task: "history", input }, context.allStarted()).catch(
        () => undefined,
      );
  }
  const own = allOwnMounts(context.config);
  const forecasts = present.flatMap(({ mount, sample }) => {
    if (isMeantToFill(settingsOf(mount, own).usage_colouring)) return [];
    const earlier = history.get(mount)?.filter(([time]) => time < sample[0]) ?? [];
    const seconds = secondsUntilFull([...earlier, sample]);
    return seconds === null ? [] : { mount, seconds, availableBytes: sample[1] };
  });
  return withMountNames(forecasts, own);
}

export function roughly(seconds: number): string {
  return seconds < HOUR ? "within the hour" : `in about ${roundedDuration(seconds)}`;
}

export function alerts(
  forecasts: Forecast[],
  { setting }: CheckOptions<Levels>,
  { display }: ViewContext,
): Finding[] {
  return forecasts.flatMap(({ mount, display_name, seconds, availableBytes }) =>
    finding(`forecast:${mount}`, levelSeverity(setting, seconds / DAY), () => ({
      message: `${mountLabel({ mount, display_name })} will be full ${roughly(seconds)}`,
      detail: `up ${formatSize((availableBytes / seconds) * DAY, display)} a day`,
      next: largestDirectories(mount),
    })),
  );
}

export function figures(forecasts: Forecast[]): Figure[] {
  return forecasts.flatMap(({ mount, seconds }) =>
    figure("filesystem_time_until_full_seconds", Math.round(seconds), { mountpoint: mount }),
  );
}

/** Root's disk history is private. */
export function mayOverlook(): boolean {
  return true;
}
