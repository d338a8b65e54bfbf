import { builtInConfig } from "../../config/load.ts";
import { timeoutOption } from "../../config/root-option.ts";
import { BACKGROUND_LIMIT_MS } from "../../host/background.ts";
import { describeError } from "../../host/errors.ts";
import { type Host, runFailure } from "../../host/host.ts";
import { STDERR, write } from "../../host/terminal.ts";
import { hookEnvironment, otherHookProgram } from "../../install/hook-run.ts";
import { sendTrial } from "../../notify/notify.ts";
import { recordInventory } from "../../probes/changes/inventory-store.ts";
import { collectWholeReport } from "../../report/collect.ts";
import { SECTIONS } from "../../sections/index.ts";
import { type SampleRun, STEPS } from "../sample-steps.ts";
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

/** Whether it went well. A step that fails costs no other. */
async function attempt({ output }: Session, purpose: string, step: () => Promise<void>): Promise<boolean> {
  try {
    await step();
    return true;
  } catch (error) {
    output.complain(`cannot ${purpose}: ${describeError(error)}`);
    return false;
  }
}

async function takeSteps(session: Session, run: SampleRun): Promise<boolean> {
  let isDone = true;
  for (const [purpose, step] of Object.entries(STEPS)) {
    run.host.resetDeadline(STEP_LIMIT_MS);
    if (!(await attempt(session, purpose, () => step(run)))) isDone = false;
  }
  return isDone;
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
  // The checks read the inventory, so it comes first.
  host.resetDeadline(Math.min(limitMs, INVENTORY_LIMIT_MS));
  const isStored = await attempt(session, "store the inventory", () => recordInventory(host));
  host.resetDeadline(limitMs);
  const report = await collectWholeReport(host, config);
  const isDone = await takeSteps(session, { host, config, report, isConfigChosen: path !== undefined });
  return isBroken ? 2 : isStored && isDone ? 0 : 1;
}
