import type { LoginCheck } from "../checks/check.ts";
import { CHECKS } from "../checks/index.ts";
import { OWN_CHECKS, OWN_SECTION, sourceNameOf } from "../checks/services/own/index.ts";
import type { Config } from "../config/config.ts";
import type { Host } from "../host/host.ts";
import type { Source } from "../model/source.ts";
import type { AlertsOptions } from "../sections/alerts/options.ts";
import type { Outcome } from "./report.ts";
import { sourceNamed } from "./sources.ts";
import type { Reading } from "./verdict.ts";

/** What the checks need of the collection that they are part of. */
export interface Runner {
  host: Host;
  config: Config;
  nextStartSlot(): Promise<void>;
  outcomeOf(source: Source, options: object): Promise<Outcome & { milliseconds: number }>;
}

async function runCheck(runner: Runner, name: string, check: LoginCheck, setting: unknown): Promise<Reading> {
  const rules = await check.load();
  const options = { setting, optional: true, cache_seconds: rules.cacheSeconds ?? 0 };
  const full = await runner.outcomeOf({ name: `check:${name}`, loadCollect: async () => rules }, options);
  const data = full.status === "ok" ? null : rules.fallback?.(runner.host);
  const outcome: typeof full = data ? { status: "ok", data, milliseconds: full.milliseconds } : full;
  // A first result that is on its way is not worth a line of the banner.
  const isShown = outcome.status !== "ok" && outcome.cause === "pending";
  return { section: rules.section, check: name, options, ...outcome, isShown, rules };
}

/** The built-in checks that are switched on. They are many and small, so they share one start slot. */
export function runChecks(runner: Runner, switches: AlertsOptions): Promise<Reading[]> {
  const slot = runner.nextStartSlot();
  const running = Object.entries(switches).flatMap(([name, setting]) => {
    const check = CHECKS[name];
    if (!setting || !check || check.isSampled) return [];
    const run = () => runCheck(runner, name, check, setting);
    return check.startsFirst ? run() : slot.then(run);
  });
  return Promise.all(running);
}

/** The config's `checks`, side by side. */
export function runOwnChecks(runner: Runner): Promise<Reading[]> {
  const running = Object.entries(runner.config.checks).map(async ([name, check]): Promise<Reading> => {
    const [source, options] = [sourceNameOf(check), { ...check, name }];
    await runner.nextStartSlot();
    const outcome = await runner.outcomeOf(sourceNamed(source), options);
    const rules: Reading["rules"] = await OWN_CHECKS[source]();
    return { section: OWN_SECTION, gapName: name, options, ...outcome, isShown: false, rules };
  });
  return Promise.all(running);
}
