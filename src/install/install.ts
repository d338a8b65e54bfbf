import path from "node:path";
import { SYSTEM_CONFIG_DIRECTORY } from "../config/load.ts";
import type { Host } from "../host/host.ts";
import { withdrawAlerts } from "../probes/published-alerts.ts";
import { Changes } from "./changes.ts";
import { isHookPackaged, switchOffPackagedHook } from "./packaged-hook.ts";
import {
  DYNAMIC_MOTD,
  FILE_SCRIPT,
  HOOK,
  INSTALL_DIRECTORY,
  isHookOn,
  loginConfigPath,
  MOTD_FILE,
  PROFILE_SNIPPET,
  RUN_DIRECTORY,
  STORED_BANNER,
} from "./paths.ts";
import { removeCopies, securedProgram } from "./program.ts";
import { chooseRoute, type Route } from "./route.ts";
import { installSampleTimer, removeSampleTimer } from "./sample-timer.ts";
import { hookScript, profileScript, programIn } from "./scripts.ts";
import { replaceStock, restoreStock, stockOffer } from "./stock.ts";
import { installTimer, removeTimer } from "./timer.ts";

interface InstallRequest {
  profile: boolean;
  samples: boolean;
  replacesStock: boolean;
  refreshSeconds: number | null;
}

/** On the file route the snippet stands in while the timer is stopped. */
const SCRIPTS: Record<Route["name"], string[]> = {
  hook: [HOOK],
  file: [FILE_SCRIPT, PROFILE_SNIPPET],
  profile: [PROFILE_SNIPPET],
};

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

/** Takes away the other routes' scripts, and the banners that they left for pam_motd. */
function removeScriptsBut(host: Host, changes: Changes, kept: string[]): void {
  const wasHookOn = isHookOn(host);
  for (const script of [HOOK, FILE_SCRIPT, PROFILE_SNIPPET])
    if (!kept.includes(script)) removeScript(host, changes, script);
  if (wasHookOn && !isHookOn(host)) host.files.remove(DYNAMIC_MOTD);
  if (!kept.includes(FILE_SCRIPT)) host.files.remove(MOTD_FILE);
  if (!kept.includes(PROFILE_SNIPPET)) withdrawAlerts(host);
  if (host.files.list(INSTALL_DIRECTORY).length === 0) host.files.remove(INSTALL_DIRECTORY);
}

function checkPlace(host: Host, script: string): void {
  if (isSomeoneElses(host, script))
    throw new Error(`${script} exists and sysstatus did not write it; move it away first`);
  const flaw =
    host.files.exists(path.dirname(script)) && host.distrust(host.files.locate(path.dirname(script)));
  if (flaw) throw new Error(`${flaw}, so a script there would let other users run code as root`);
}

/** Brings the machine to the requested state, by one route only, so that a login shows one banner. */
export async function install(host: Host, request: InstallRequest, say: Say): Promise<void> {
  requireRoot(host, "install");
  const route = chooseRoute(host, request.profile, request.refreshSeconds !== null);
  const scripts = SCRIPTS[route.name];
  for (const script of scripts) checkPlace(host, script);

  const changes = new Changes(host.files, say);
  const program = securedProgram(host, changes);
  for (const script of scripts) {
    const text = script === PROFILE_SNIPPET ? profileScript(program) : hookScript(program);
    changes.put(script, text, script === HOOK ? 0o755 : 0o644);
  }
  await (request.replacesStock ? replaceStock : restoreStock)(host, changes);
  removeScriptsBut(host, changes, scripts);
  removeCopies(host, changes, program);
  host.files.remove(STORED_BANNER);
  if (request.refreshSeconds === null) await removeTimer(host, changes);
  else await installTimer(host, changes, request.refreshSeconds, route.name === "file");
  if (request.samples) await installSampleTimer(host, changes, program);
  else await removeSampleTimer(host, changes);

  for (const remark of route.remarks) say(remark);
  const offer = stockOffer(host);
  if (offer) say(`Note: ${offer}.`);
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
  await restoreStock(host, changes);
  removeScriptsBut(host, changes, []);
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
