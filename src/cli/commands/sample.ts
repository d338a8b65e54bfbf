import { resolve } from "node:path";
import type { Config } from "../../config/config.ts";
import { builtInConfig } from "../../config/load.ts";
import { timeoutOption } from "../../config/root-option.ts";
import { BACKGROUND_LIMIT_MS } from "../../host/background.ts";
import { describeError } from "../../host/errors.ts";
import { realFiles } from "../../host/files.ts";
import { type Host, runFailure } from "../../host/host.ts";
import { noteSample } from "../../host/sample-times.ts";
import { carryOverState } from "../../host/state-carry-over.ts";
import { STDERR, write } from "../../host/terminal.ts";
import { hookEnvironment, otherHookProgram } from "../../install/hook-run.ts";
import { sendTrial } from "../../notify/notify.ts";
import { recordInventory } from "../../probes/changes/inventory-store.ts";
import { noteFailedSteps } from "../../probes/services/failed-steps.ts";
import { NOTIFY_RECORD, RECORD_NAMES, recordOfConfig } from "../../probes/services/notify-record.ts";
import { collectWholeReport } from "../../report/collect.ts";
import { SECTIONS } from "../../sections/index.ts";
import { STEPS } from "../sample-steps.ts";
import type { Session } from "../session.ts";
import { flagValue, loadWithPlugins, showProblems } from "../settings.ts";

/** Long enough for a worker to start, reach its own limit and say so. */
const PASS_LIMIT_MS = BACKGROUND_LIMIT_MS + 10_000;
const STEP_LIMIT_MS = 30_000;
const INVENTORY_LIMIT_MS = 10_000;
const HANDED_OVER = "SYSSTATUS_HANDED_OVER";

/** Each copy of the program has caches of its own, so only the hook's copy can renew those that logins read. */
async function handOver(
  host: Host,
  [executable = "", ...script]: string[],
  flags: string[],
): Promise<number> {
  for (const file of [executable, ...script]) host.requireTrusted(file);
  host.resetDeadline(2 ** 31 - 1);
  const env = { ...host.inheritedEnv, [HANDED_OVER]: "1" };
  const result = await host.run(executable, [...script, "sample", ...flags], { env });
  if (result.exitCode === null) throw runFailure(executable, result);
  write(STDERR, result.stderr);
  return result.exitCode;
}

/** Takes steps, of which one that fails costs no other. */
class Attempts {
  readonly failed: string[] = [];

  constructor(private readonly session: Session) {}

  async make(purpose: string, step: () => Promise<void> | void): Promise<void> {
    try {
      await step();
    } catch (error) {
      this.session.output.complain(`cannot ${purpose}: ${describeError(error)}`);
      this.failed.push(purpose);
    }
  }
}

/** The config that a sample without `-c` would use, unless that is the very file that `-c` named. */
async function displacedConfig(session: Session, chosen: string): Promise<Config | null> {
  const own = session.openHost(STEP_LIMIT_MS);
  const env = hookEnvironment(own);
  const usual = await loadWithPlugins(env ? session.openHost(STEP_LIMIT_MS, { env }) : own, undefined);
  const isSame = usual.path !== null && realFiles.resolve(usual.path) === realFiles.resolve(chosen);
  return isSame ? null : usual.config;
}

export async function run(session: Session): Promise<number> {
  const { args } = session;
  const path = args.value("config-file-path");
  const limitMs = flagValue("timeout", args.value("timeout"), timeoutOption, PASS_LIMIT_MS);
  const own = session.openHost(limitMs);
  const env = path === undefined ? hookEnvironment(own) : null;
  const host = env ? session.openHost(limitMs, { env }) : own;
  const isTrial = args.has("test-notify");
  const program = env && !env[HANDED_OVER] && !isTrial && otherHookProgram(host);
  if (program) return handOver(host, program, args.has("timeout") ? ["--timeout", String(limitMs)] : []);

  const loaded = await loadWithPlugins(host, path);
  const isBroken = loaded.problems.errors.length > 0;
  if (isBroken) await showProblems(session, loaded);
  if (isBroken && (isTrial || path !== undefined)) return 2;
  if (isTrial) {
    await sendTrial(host, loaded.config);
    session.output.say("The command took the test message. See that it arrives.");
    return 0;
  }
  // Logins fall back on the built-in config, so that is the one to keep fresh.
  const config = { ...(isBroken ? builtInConfig(SECTIONS) : loaded).config, waitsFor: "sample" } as const;
  if (host.cacheDirectory === null) throw new Error("there is no private cache directory to renew");
  const displaced = path === undefined ? null : await displacedConfig(session, path);
  const notifyRecord = path && displaced?.notify ? recordOfConfig(resolve(path)) : NOTIFY_RECORD;
  const attempts = new Attempts(session);
  await attempts.make("carry on from a read-only disk", () => carryOverState(host, RECORD_NAMES));
  // The checks read the inventory, so it comes first.
  host.resetDeadline(Math.min(limitMs, INVENTORY_LIMIT_MS));
  if (!displaced) await attempts.make("store the inventory", () => recordInventory(host));
  host.resetDeadline(limitMs);
  await attempts.make("make its report", async () => {
    const report = await collectWholeReport(host, config);
    const run = { host, config, report, notifyRecord, speaksForMachine: !displaced && !isBroken };
    for (const [purpose, step] of Object.entries(STEPS)) {
      host.resetDeadline(STEP_LIMIT_MS);
      await attempts.make(purpose, () => step(run));
    }
  });
  if (!displaced) {
    noteSample(host);
    noteFailedSteps(host, attempts.failed);
  }
  return isBroken ? 2 : attempts.failed.length === 0 ? 0 : 1;
}
