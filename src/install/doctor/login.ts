import { realFiles } from "../../host/files.ts";
import type { Host } from "../../host/host.ts";
import { PROFILE_SNIPPET, TIMER, UNIT_DIRECTORY } from "../paths.ts";
import { callsSysstatus, type Diagnosis, ok, problem, warning } from "./diagnosis.ts";
import { checkProfileRoute, checkScript, findHooks, tryHooks } from "./hooks.ts";
import { checkSampleTimer } from "./sample-timer.ts";
import { checkSshd } from "./sshd.ts";

const SYSTEM_STARTUP_FILES = [
  "/etc/profile",
  "/etc/bash.bashrc",
  "/etc/bashrc",
  "/etc/zsh/zprofile",
  "/etc/zsh/zshrc",
];
const USER_STARTUP_FILES = [".profile", ".bash_profile", ".bash_login", ".bashrc", ".zprofile", ".zshrc"];

/** The home of the person asking, who may have come through sudo; null if it is on a share that could hang. */
function askersHome(host: Host): string | null {
  const home = host.accounts.find(({ name }) => name === host.env.SUDO_USER)?.home ?? host.home;
  return home && !host.mounts.blockingMountOn(home) ? home : null;
}

function checkHushlogin(home: string | null): Diagnosis[] {
  if (home === null) return [];
  const file = `${home}/.hushlogin`;
  if (!realFiles.exists(file)) return [ok(`there is no ${file}`)];
  return [problem(`${file} hides the banner from this user`, `rm ${file}`)];
}

function startupFilesThatPrint(host: Host, home: string | null): string[] {
  const isOthers = (file: string) => file !== PROFILE_SNIPPET && file.endsWith(".sh");
  const snippets = host.files.list("/etc/profile.d").map((name) => `/etc/profile.d/${name}`);
  const system = [...SYSTEM_STARTUP_FILES, ...snippets.filter(isOthers)];
  const own = home === null ? [] : USER_STARTUP_FILES.map((name) => `${home}/${name}`);
  return [
    ...system.filter((file) => callsSysstatus(host.files.read(file))),
    ...own.filter((file) => callsSysstatus(realFiles.read(file, 1024 * 1024))),
  ];
}

function checkPrintedOnce(sources: string[]): Diagnosis[] {
  if (sources.length < 2) return sources.map(() => ok("the banner is printed once"));
  const fix = "take sysstatus out of all but one";
  return [warning(`the banner is printed twice or more, by ${sources.join(" and ")}`, fix)];
}

function checkTimer(host: Host): Diagnosis {
  if (!host.files.exists(`${UNIT_DIRECTORY}/${TIMER}`))
    return ok("there is no refresh timer; logins make the banner");
  if (host.files.exists("/run/sysstatus-timer")) return ok(`${TIMER} is active`);
  const fix = `sudo systemctl enable --now ${TIMER}`;
  return warning(`${TIMER} is stopped, so logins wait for the banner`, fix);
}

/** Follows the way from a login to the banner. */
export async function diagnoseLogin(host: Host): Promise<Diagnosis[]> {
  const hooks = findHooks(host);
  const ours = hooks.filter((hook) => hook.isOurs && !hook.skipped).map(({ path }) => path);
  const home = askersHome(host);
  const route =
    ours.length === 0
      ? checkProfileRoute(host, hooks)
      : [
          ...ours.map((path) => checkScript(host, path)),
          ...(await tryHooks(host, hooks)),
          ...checkSshd(host.files),
          checkTimer(host),
        ];
  const installed = ours.length === 0 && host.files.exists(PROFILE_SNIPPET) ? [PROFILE_SNIPPET] : ours;
  return [
    ...route,
    ...(await checkSampleTimer(host)),
    ...checkHushlogin(home),
    ...checkPrintedOnce([...installed, ...startupFilesThatPrint(host, home)]),
  ];
}
