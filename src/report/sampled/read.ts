// A login's half of the sampled checks.

import type { SampledCheck } from "../../checks/check.ts";
import { CHECKS } from "../../checks/index.ts";
import { SAMPLE_INTERVAL_MS } from "../../host/sample-times.ts";
import type { Collector } from "../../model/source.ts";
import type { AlertsOptions } from "../../sections/alerts/options.ts";
import type { Runner } from "../run-checks.ts";
import type { Reading } from "../verdict.ts";
import type { StoredResult } from "./result.ts";
import { sampledChecks } from "./source.ts";

const CACHED = { optional: true, cache_seconds: SAMPLE_INTERVAL_MS / 1000 };
/** What they are called together, while they have no result. */
const ALL_OF_THEM = "sample";

/** The stored alert stands if a second look fails. */
async function confirmed(runner: Runner, name: string, check: SampledCheck, data: unknown) {
  const rules = await check.load();
  const collector: Collector<object, unknown> = {
    collect: (host) => (rules.confirm ? rules.confirm(host, data) : data),
  };
  const outcome = await runner.outcomeOf({ name: `confirm:${name}`, loadCollect: async () => collector }, {});
  return { rules, data: outcome.status === "ok" ? outcome.data : data };
}

/** What the last sample found for each sampled check that is switched on. */
export async function readSampledChecks(runner: Runner, switches: AlertsOptions): Promise<Reading[]> {
  const checks = Object.entries(switches).flatMap(([name, setting]) => {
    const check = CHECKS[name];
    return setting && check?.isSampled ? { name, check } : [];
  });
  if (checks.length === 0) return [];
  const all = await runner.outcomeOf(sampledChecks, { ...CACHED, names: checks.map(({ name }) => name) });

  const readings = checks.map(async ({ name, check }): Promise<Reading> => {
    const stored = all.status === "ok" ? (all.data as Record<string, StoredResult>)[name] : undefined;
    const { section = ALL_OF_THEM, outcome, unknowns = [], figures = [] } = stored ?? {};
    const rules = { alerts: () => [], unknowns: () => unknowns, figures: () => figures };
    // A first result that is on its way is not worth a line of the banner.
    const isShown = all.status !== "ok" && all.cause === "pending";
    const reading = { section, check: name, options: CACHED, isShown, rules, ...all, ...outcome };
    return outcome?.data
      ? ({ ...reading, ...(await confirmed(runner, name, check, outcome.data)) } as Reading)
      : reading;
  });
  return Promise.all(readings);
}
