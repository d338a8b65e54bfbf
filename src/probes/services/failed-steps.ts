// The steps of `sysstatus sample` that failed last time. They are in the cache, as the state's disk may be the cause.

import { orNull } from "../../host/errors.ts";
import { realFiles, writeAtomically } from "../../host/files.ts";
import type { Host } from "../../host/host.ts";
import { readState, type StateFormat } from "../../host/state-file.ts";
import { isRecord } from "../../util/lists.ts";

/** For each step's purpose, how many samples in a row it has failed in. */
type Counts = Record<string, number>;

const FAILED_STEPS: StateFormat<Counts> = {
  name: "failed-steps.json",
  version: 1,
  decode: ({ steps }) =>
    Object.fromEntries(
      Object.entries(isRecord(steps) ? steps : {}).map(([step, count]) => [step, Number(count) || 0]),
    ),
  encode: (steps) => ({ steps }),
};

export function readFailedSteps({ cacheDirectory }: Host): Counts {
  return (cacheDirectory !== null && readState(cacheDirectory, FAILED_STEPS)) || {};
}

export function noteFailedSteps(host: Host, failed: string[]): void {
  if (host.cacheDirectory === null) return;
  const [path, before] = [`${host.cacheDirectory}/${FAILED_STEPS.name}`, readFailedSteps(host)];
  const counts = Object.fromEntries(failed.map((step) => [step, (before[step] ?? 0) + 1]));
  const text = JSON.stringify({ version: FAILED_STEPS.version, ...FAILED_STEPS.encode(counts) });
  if (failed.length === 0) realFiles.remove(path);
  else orNull(() => writeAtomically(path, text, 0o600));
}
