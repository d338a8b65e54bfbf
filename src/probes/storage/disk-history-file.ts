import { realFiles } from "../../host/files.ts";
import type { Host } from "../../host/host.ts";
import { readState, updateState } from "../../host/state-file.ts";
import { DISK_HISTORY, type DiskHistory, type DiskReading, merged, withReadings } from "./disk-history.ts";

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
  return { history: history && stray ? merged(history, stray) : history, hasStray: stray !== null };
}

/** Stores the readings, and takes over a stray history. */
export async function addToHistory(host: Host, { directory, present }: HistoryJob): Promise<void> {
  const stray = strayHistory(host, directory);
  await updateState(host, directory, DISK_HISTORY, (history) =>
    withReadings(stray ? merged(history, stray) : history, present),
  );
  if (stray) realFiles.remove(`${host.cacheDirectory}/${DISK_HISTORY.name}`);
}
