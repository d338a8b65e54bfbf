// The worker's half of the sampled checks.

import type { Previous, SampledCheckCode } from "../../checks/check.ts";
import { CHECKS } from "../../checks/index.ts";
import { TimedOut } from "../../host/errors.ts";
import type { Host } from "../../host/host.ts";
import { readState, type StateFormat, updateState } from "../../host/state-file.ts";
import type { CollectContext } from "../../model/source.ts";
import { bootId } from "../../probes/machine/system.ts";
import { isRecord } from "../../util/lists.ts";
import { failedOutcome } from "../report.ts";
import type { StoredResult } from "./result.ts";

interface PreviousData {
  boot: string;
  checks: Record<string, Previous<unknown>>;
}

/** It is kept apart from the results, so that a login need not parse it, and it outlives an upgrade. */
const PREVIOUS_DATA: StateFormat<PreviousData> = {
  name: "previous-sample.json",
  version: 1,
  decode: ({ boot, checks }) => ({
    boot: String(boot),
    checks: isRecord(checks) ? (checks as PreviousData["checks"]) : {},
  }),
  encode: (state) => state,
};

async function makeCheck(
  host: Host,
  code: SampledCheckCode,
  previous: Previous<unknown>,
  context: CollectContext,
): Promise<[StoredResult, Previous<unknown>]> {
  const { section } = code;
  try {
    const collecting = Promise.resolve(code.collect(host, previous, context));
    const data = await host.deadline.limit(collecting, "no answer in time");
    const hasAlerts = code.alerts(data, { setting: true }, context).length > 0;
    const outcome = { status: "ok", data: hasAlerts ? data : null } as const;
    const result = { section, outcome, unknowns: code.unknowns?.(data), figures: code.figures?.(data) };
    return [result, { time: context.now, data }];
  } catch (error) {
    // Any other failure may come from the previous data itself, such as another release's.
    return [{ section, outcome: failedOutcome(error) }, error instanceof TimedOut ? previous : null];
  }
}

/** The checks run side by side, and one that fails costs no other. */
export async function makeChecks(
  host: Host,
  names: string[],
  context: CollectContext,
): Promise<Record<string, StoredResult>> {
  const [directory, boot] = [host.cacheDirectory, bootId(host)];
  const ofThisBoot = (stored: PreviousData | null) => (stored?.boot === boot ? stored.checks : {});
  const before = ofThisBoot(directory === null ? null : readState(directory, PREVIOUS_DATA));
  const results: Record<string, StoredResult> = {};
  const kept: PreviousData["checks"] = {};
  await Promise.all(
    names.map(async (name) => {
      const check = CHECKS[name];
      if (!check?.isSampled) return;
      [results[name], kept[name]] = await makeCheck(host, await check.load(), before[name] ?? null, context);
    }),
  );
  if (directory !== null)
    await updateState(host, directory, PREVIOUS_DATA, (stored) => ({
      boot,
      checks: { ...ofThisBoot(stored), ...kept },
    }));
  return results;
}
