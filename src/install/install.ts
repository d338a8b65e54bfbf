import path from "node:path";
import { SYSTEM_CONFIG_DIRECTORY } from "../config/load.ts";
import { type Host, isSystemdRunning } from "../host/host.ts";
import { Changes } from "./changes.ts";
import { isHookPackaged, switchOffPackagedHook } from "./packaged-hook.ts";
import {
  HOOK,
  HOOK_DIRECTORY,
  loginConfigPath,
  PROFILE_SNIPPET,
  RUN_DIRECTORY,
  STORED_BANNER,
} from "./paths.ts";
import { removeCopies, securedProgram } from "./program.ts";
import { installSampleTimer, removeSampleTimer } from "./sample-timer.ts";
import { hookScript, profileScript, programIn } from "./scripts.ts";
import { installTimer, removeTimer } from "./timer.ts";

interface InstallRequest {
  profile: boolean;
  samples: boolean;
  refreshSeconds: number | null;
}

type Say = (line: string) => void;

function requireRoot(host: Host, command: string): void {
  if (host.uid !== 0) throw new Error(`${command} changes /etc, so it needs root: sudo sysstatus ${command}`);
  // Whatever the caller's umask, ordinary users must be able to run what the profile snippet names.
  process.umask(0o022);
}

function isSomeoneElses(host: Host, script: string): boolean {
  const text = host.files.read(script);
  return Boolean(text) && programIn(text ?? "") === null;
}

function removeScript(host: Host, changes: Changes, script: string): void {
  if (isSomeoneElses(host, script)) changes.say(`Kept       ${script}, which sysstatus did not write`);
  else if (script === HOOK && isHookPackaged(host)) switchOffPackagedHook(host, changes);
  else changes.remove(script);
}

function checkRequest(host: Host, script: string, { refreshSeconds }: InstallRequest): void {
  if (refreshSeconds !== null && script !== HOOK)
    throw new Error(`--refresh needs ${HOOK_DIRECTORY}, which is missing`);
  if (refreshSeconds !== null && !isSystemdRunning(host))
    throw new Error("--refresh needs systemd, which is not running");
  if (isSomeoneElses(host, script))
    throw new Error(`${script} exists and sysstatus did not write it; move it away first`);
  const flaw =
    host.files.exists(path.dirname(script)) && host.distrust(host.files.locate(path.dirname(script)));
  if (flaw) throw new Error(`${flaw}, so a script there would let other users run code as root`);
}

/** Brings the machine to the requested state, by one route only, so that a login shows one banner. */
export async function install(host: Host, request: InstallRequest, say: Say): Promise<void> {
  requireRoot(host, "install");
  const script = request.profile || !host.files.exists(HOOK_DIRECTORY) ? PROFILE_SNIPPET : HOOK;
  checkRequest(host, script, request);

  const changes = new Changes(host.files, say);
  const program = securedProgram(host, changes);
  if (script === HOOK) changes.put(HOOK, hookScript(program), 0o755);
  else changes.put(PROFILE_SNIPPET, profileScript(program), 0o644);
  removeScript(host, changes, script === HOOK ? PROFILE_SNIPPET : HOOK);
  removeCopies(host, changes, program);
  host.files.remove(STORED_BANNER);
  if (request.refreshSeconds === null) await removeTimer(host, changes);
  else await installTimer(host, changes, request.refreshSeconds);
  if (request.samples) await installSampleTimer(host, changes, program);
  else await removeSampleTimer(host, changes);

  const config = loginConfigPath(host);
  say(`The banner shows at the next login, with ${config ?? "the built-in config"}.`);
  if (!config)
    say(`To change it: sudo sysstatus --default-config -c ${SYSTEM_CONFIG_DIRECTORY}/config.jsonc`);
}

export async function uninstall(host: Host, say: Say): Promise<void> {
  requireRoot(host, "uninstall");
  const changes = new Changes(host.files, say);
  await removeTimer(host, changes);
  await removeSampleTimer(host, changes);
  for (const script of [HOOK, PROFILE_SNIPPET]) removeScript(host, changes, script);
  removeCopies(host, changes);
  host.files.remove(RUN_DIRECTORY);
  if (changes.count === 0) say("Nothing to remove: sysstatus is not set up for logins.");
  if (isHookPackaged(host))
    say(
      'The package is still installed: "sysstatus install" turns the banner on again, and "apt purge sysstatus" removes all.',
    );
  const config = loginConfigPath(host);
  if (config) say(`Kept       ${config}`);
}
