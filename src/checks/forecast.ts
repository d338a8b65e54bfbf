import { startInBackground } from "../host/background.ts";
import { realFiles } from "../host/files.ts";
import type { Host } from "../host/host.ts";
import { stateDirectory } from "../host/state-directory.ts";
import { type Finding, finding } from "../model/finding.ts";
import type { CollectContext } from "../model/source.ts";
import {
  type DiskReading,
  historyText,
  isDue,
  MAX_HISTORY_BYTES,
  parseHistory,
} from "../probes/disk-history.ts";
import { DAY, HOUR, secondsUntilFull } from "../probes/disk-trend.ts";
import type { Filesystem } from "../probes/filesystems/filesystem.ts";
import { type Levels, levelSeverity } from "../render/levels.ts";
import { counted } from "../render/units.ts";
import type { CheckOptions } from "./check.ts";

export interface Forecast {
  mount: string;
  seconds: number;
}

export interface StoreJob {
  path: string;
  content: string;
}

async function readings(context: CollectContext): Promise<DiskReading[]> {
  const all = (await context.watched<Filesystem[]>("storage")).flatMap(({ data, age }) => {
    const time = Math.floor((age?.collectedAt ?? context.now) / 1000);
    return data.flatMap(({ mount, available_bytes, read_only }): DiskReading[] =>
      available_bytes === null || read_only ? [] : [{ mount, sample: [time, available_bytes] }],
    );
  });
  return [...new Map(all.map((each) => [each.mount, each])).values()];
}

export const section = "storage";

export async function collect(host: Host, _: CheckOptions, context: CollectContext): Promise<Forecast[]> {
  const present = await readings(context);
  const directory = present.length === 0 ? null : stateDirectory(host);
  if (directory === null) return [];
  const path = `${directory}/disk-history.json`;
  const history = parseHistory(realFiles.read(path, MAX_HISTORY_BYTES));
  if (history === null) return [];
  if (isDue(history, present)) {
    const job: StoreJob = { path, content: historyText(history, present) };
    await startInBackground(host, "disk-history", "store", job).catch(() => undefined);
  }
  return present.flatMap(({ mount, sample }) => {
    const earlier = history.get(mount)?.filter(([time]) => time < sample[0]) ?? [];
    const seconds = secondsUntilFull([...earlier, sample]);
    return seconds === null ? [] : { mount, seconds };
  });
}

function roughly(seconds: number): string {
  if (seconds < HOUR) return "within the hour";
  const [count, unit] = seconds < 1.5 * DAY ? [seconds / HOUR, "hour"] : [seconds / DAY, "day"];
  return `in about ${counted(Math.round(count), unit)}`;
}

export function alerts(forecasts: Forecast[], { setting }: CheckOptions<Levels>): Finding[] {
  return forecasts.flatMap(({ mount, seconds }) =>
    finding(
      `forecast:${mount}`,
      levelSeverity(setting, seconds / DAY),
      () => `${mount} will be full ${roughly(seconds)}`,
    ),
  );
}
