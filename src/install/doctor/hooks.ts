import { elapsedMs } from "../../host/deadline.ts";
import { describeError } from "../../host/errors.ts";
import { realFiles } from "../../host/files.ts";
import type { Host } from "../../host/host.ts";
import { runTool } from "../../host/tools.ts";
import { isHookPackaged } from "../packaged-hook.ts";
import { HOOK, HOOK_DIRECTORY, PROFILE_SNIPPET } from "../paths.ts";
import { programFiles } from "../program.ts";
import { programIn } from "../scripts.ts";
import { callsSysstatus, type Diagnosis, ok, problem, warning } from "./diagnosis.ts";

const REINSTALL = "sudo sysstatus install";
const HOOK_LIMIT_MS = 6000;
const SLOW_HOOK_MS = 1000;

export interface Hook {
  path: string;
  isOurs: boolean;
  /** Why run-parts passes over it, if it does. */
  skipped: Diagnosis | null;
}

/** The names that `run-parts --lsbsysinit` runs. */
function isRunnableName(name: string): boolean {
  return (
    /^(?:[a-z\d][a-z\d-]*|_?(?:[a-z\d_.]+-)+[a-z\d]+)$/.test(name) &&
    !/\.dpkg-(?:old|dist|new|tmp)$/.test(name)
  );
}

function whySkipped(host: Host, name: string, path: string): Diagnosis | null {
  const skipped = (reason: string, fix: string) => problem(`${path} is skipped, because ${reason}`, fix);
  if (!isRunnableName(name))
    return skipped("of a dot or capital in its name", `remove it and run: ${REINSTALL}`);
  const isExecutable = (host.files.stat(path)?.mode ?? 0) & 0o111;
  // "uninstall" leaves the package's hook like this, and has stopped the timer too.
  const fix = path === HOOK && isHookPackaged(host) ? REINSTALL : `sudo chmod 755 ${path}`;
  return isExecutable ? null : skipped("it is not executable", fix);
}

export function findHooks(host: Host): Hook[] {
  const names = host.files
    .list(HOOK_DIRECTORY)
    .filter((name) => host.files.stat(`${HOOK_DIRECTORY}/${name}`)?.isFile());
  return names.sort().map((name) => {
    const path = `${HOOK_DIRECTORY}/${name}`;
    const isOurs = name.includes("sysstatus") || callsSysstatus(host.files.read(path, 65_536));
    return { path, isOurs, skipped: whySkipped(host, name, path) };
  });
}

/** Whether a login script and the program that it names exist, and are safe for root to run. */
export function checkScript(host: Host, script: string): Diagnosis {
  const program = programIn(host.files.read(script) ?? "")?.filter((word) => word.startsWith("/")) ?? [];
  const missing = program.find((file) => !realFiles.exists(file));
  if (missing) return problem(`${script} runs ${missing}, which is gone`, REINSTALL);
  const files = [host.files.locate(script), ...(program.length > 0 ? programFiles(program) : [])];
  const flaw = files.map((file) => host.distrust(file)).find(Boolean);
  if (!flaw) return ok(`${script} is in place`);
  return problem(
    `another user could run code as root: ${flaw}`,
    `make it root's alone, or run: ${REINSTALL}`,
  );
}

async function tryHook(host: Host, { path, isOurs }: Hook): Promise<Diagnosis | null> {
  const disable = isOurs ? REINSTALL : `mend it, or turn it off: sudo chmod -x ${path}`;
  const flaw = host.distrust(host.files.locate(path));
  if (flaw) return isOurs ? null : warning(`${path} was not tried: ${flaw}`, disable);
  host.resetDeadline(HOOK_LIMIT_MS);
  const start = elapsedMs();
  const env = { SYSSTATUS_ROOT: host.env.SYSSTATUS_ROOT };
  const result = await runTool(host, host.files.locate(path), [], { env }).catch(describeError);
  const milliseconds = Math.round(elapsedMs() - start);
  if (typeof result === "string") return problem(result, disable);
  const { outcome, exitCode, stdout } = result;
  if (outcome === "timeout") return problem(`${path} hangs, and every login waits for it`, disable);
  if (exitCode !== 0)
    return problem(`${path} exits with code ${exitCode}, which stops the whole MOTD from updating`, disable);
  if (isOurs && stdout.includes("sudo sysstatus doctor")) {
    const fix = `see why with "sudo sysstatus --motd", or run: ${REINSTALL}`;
    return problem(`${path} could not make a new banner`, fix);
  }
  const speedUp = isOurs ? `${REINSTALL} --refresh 1m` : disable;
  if (milliseconds > SLOW_HOOK_MS) return warning(`${path} adds ${milliseconds} ms to a login`, speedUp);
  return isOurs ? ok(`${path} exits 0 in ${milliseconds} ms`) : null;
}

/** Runs every hook as a login would, since any one of them can stall or freeze the MOTD. */
export async function tryHooks(host: Host, hooks: Hook[]): Promise<Diagnosis[]> {
  if (host.uid !== 0)
    return [warning("the hooks were not tried, because that needs root", "sudo sysstatus doctor")];
  const diagnoses: (Diagnosis | null)[] = [];
  for (const hook of hooks) if (!hook.skipped) diagnoses.push(await tryHook(host, hook));
  return diagnoses.filter((diagnosis) => diagnosis !== null);
}

export function checkProfileRoute(host: Host, hooks: Hook[]): Diagnosis[] {
  if (host.files.exists(PROFILE_SNIPPET)) return [checkScript(host, PROFILE_SNIPPET)];
  const skipped = hooks.flatMap((hook) => (hook.isOurs && hook.skipped) || []);
  return skipped.length > 0 ? skipped : [problem("sysstatus is not set up for logins", REINSTALL)];
}
