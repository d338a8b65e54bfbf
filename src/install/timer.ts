import service from "../../contrib/systemd/sysstatus.service?raw";
import timer from "../../contrib/systemd/sysstatus.timer?raw";
import marker from "../../contrib/systemd/sysstatus-timer-active.service?raw";
import { type Host, isSystemdRunning, runFailure } from "../host/host.ts";
import { runTool } from "../host/tools.ts";
import type { Changes } from "./changes.ts";
import { FILE_SCRIPT, HOOK, MOTD_FILE, REFRESH_SERVICE, TIMER, UNIT_DIRECTORY } from "./paths.ts";

const UNITS = { [TIMER]: timer, [REFRESH_SERVICE]: service, "sysstatus-timer-active.service": marker };

export async function systemctl(host: Host, ...args: string[]): Promise<string> {
  const result = await runTool(host, "systemctl", args);
  if (result.exitCode !== 0) throw runFailure("systemctl", result);
  return result.stdout;
}

/** The script goes through the shell, since SELinux lets systemd run no file from /var/lib. */
function forFileRoute(unit: string): string {
  return unit
    .replace(`ConditionFileIsExecutable=${HOOK}`, `ConditionPathExists=${FILE_SCRIPT}`)
    .replace(/^ExecStart=\S+ (--refresh \d+)$/m, `ExecStart=/bin/sh ${FILE_SCRIPT} $1 ${MOTD_FILE}`);
}

export async function installTimer(
  host: Host,
  changes: Changes,
  seconds: number,
  writesFile: boolean,
): Promise<void> {
  for (const [name, text] of Object.entries(UNITS)) {
    const timed = text.replace(/^(OnUnitActiveSec=|ExecStart=.* --refresh )\d+$/m, `$1${seconds}`);
    changes.put(`${UNIT_DIRECTORY}/${name}`, writesFile ? forFileRoute(timed) : timed, 0o644);
  }
  await systemctl(host, "daemon-reload");
  await systemctl(host, "enable", TIMER);
  await systemctl(host, "restart", TIMER);
  await systemctl(host, "restart", REFRESH_SERVICE);
  changes.done("Started", `${TIMER}, which makes a new banner every ${seconds} s`);
}

export async function removeTimer(host: Host, changes: Changes): Promise<void> {
  const installed = Object.keys(UNITS).filter((name) => host.files.exists(`${UNIT_DIRECTORY}/${name}`));
  if (installed.length === 0) return;
  if (isSystemdRunning(host)) await systemctl(host, "stop", ...installed);
  host.files.remove(`${UNIT_DIRECTORY}/timers.target.wants/${TIMER}`);
  for (const name of installed) changes.remove(`${UNIT_DIRECTORY}/${name}`);
  if (isSystemdRunning(host)) await systemctl(host, "daemon-reload");
}
