import { realFiles } from "../../host/files.ts";
import type { Host } from "../../host/host.ts";
import { FILE_SCRIPT, MOTD_FILE, PROFILE_SNIPPET } from "../paths.ts";
import { callsSysstatus, type Diagnosis, ok, problem, warning } from "./diagnosis.ts";
import { checkProfileRoute, checkScript, findHooks, tryHooks } from "./hooks.ts";
import { checkFileRoute, checkPublishedAlerts, checkStock, checkTimer } from "./routes.ts";
import { checkSampleTimer } from "./sample-timer.ts";
import { checkHookStack } from "./sshd.ts";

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

/** Follows the way from a login to the banner. */
export async function diagnoseLogin(host: Host): Promise<Diagnosis[]> {
  const hooks = findHooks(host);
  const ours = hooks.filter((hook) => hook.isOurs && !hook.skipped).map(({ path }) => path);
  const home = askersHome(host);
  const snippet = host.files.exists(PROFILE_SNIPPET) ? [PROFILE_SNIPPET] : [];
  const isFileRoute = host.files.exists(FILE_SCRIPT);
  const route: Diagnosis[] = [];
  if (ours.length > 0) {
    route.push(...ours.map((path) => checkScript(host, path)), ...(await tryHooks(host, hooks)));
    route.push(...checkHookStack(host), checkTimer(host));
  } else if (isFileRoute) route.push(...checkFileRoute(host));
  else route.push(...checkProfileRoute(host, hooks), ...snippet.map(() => checkPublishedAlerts(host)));
  // The snippet is silent beside either of the others.
  const shared = [...ours, ...(host.files.exists(MOTD_FILE) ? [MOTD_FILE] : [])];
  const installed = shared.length > 0 ? shared : snippet;
  return [
    ...route,
    ...checkStock(host),
    ...(await checkSampleTimer(host)),
    ...checkHushlogin(home),
    ...checkPrintedOnce([...installed, ...startupFilesThatPrint(host, home)]),
  ];
}
