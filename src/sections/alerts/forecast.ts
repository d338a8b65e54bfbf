import { startInBackground } from "../../host/background.ts";
import { realFiles } from "../../host/files.ts";
import type { Host } from "../../host/host.ts";
import { stateDirectory } from "../../host/state-directory.ts";
import { type Finding, finding } from "../../model/finding.ts";
import type { CollectContext } from "../../model/source.ts";
import {
  type DiskReading,
  historyText,
  isDue,
  MAX_HISTORY_BYTES,
  parseHistory,
} from "../../probes/disk-history.ts";
import { DAY, HOUR, secondsUntilFull } from "../../probes/disk-trend.ts";
import { levelSeverity } from "../../render/levels.ts";
import { counted } from "../../render/units.ts";
import { gatherWithAge } from "../gather.ts";
import { storage } from "../storage/index.ts";
import type { StorageOptions } from "../storage/options.ts";
import type { AlertsOptions } from "./options.ts";

export interface Forecast {
  mount: string;
  seconds: number;
}

export interface StoreJob {
  path: string;
  content: string;
}

async function readings(host: Host, context: CollectContext): Promise<DiskReading[]> {
  const { layout, unshown } = context.config;
  const entries = [...layout, ...unshown].filter(({ section }) => section === storage.name);
  const lists = entries.map(async ({ options }) => {
    // If storage fails, it says so itself.
    const { data = [], age } = await gatherWithAge(host, storage, options as StorageOptions, context).catch(
      () => ({ data: undefined, age: undefined }),
    );
    const time = Math.floor((age?.collectedAt ?? context.now) / 1000);
    return data.flatMap(({ mount, available_bytes, read_only }): DiskReading[] =>
      available_bytes === null || read_only ? [] : [{ mount, sample: [time, available_bytes] }],
    );
  });
  return [...new Map((await Promise.all(lists)).flat().map((each) => [each.mount, each])).values()];
}

export async function collect(host: Host, _: AlertsOptions, context: CollectContext): Promise<Forecast[]> {
  const present = await readings(host, context);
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

export function alerts(forecasts: Forecast[], { forecast: levels }: AlertsOptions): Finding[] {
  return forecasts.flatMap(({ mount, seconds }) =>
    finding(
      levels ? levelSeverity(levels, seconds / DAY) : "ok",
      () => `${mount} will be full ${roughly(seconds)}`,
    ),
  );
}
