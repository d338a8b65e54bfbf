import { type Host, isSystemdRunning } from "../host/host.ts";
import { readLoginStack, whyNoFiles, whyNoHooks } from "./login-stack.ts";
import { HOOK, HOOK_DIRECTORY, MOTD_FILE, PROFILE_SNIPPET } from "./paths.ts";

export interface Route {
  name: "hook" | "file" | "profile";
  /** For the admin, who may expect another. */
  remarks: string[];
}

/** The way by which a login here can show the banner. Throws if there is none for a refresh timer's. */
export function chooseRoute(host: Host, wantsProfile: boolean, wantsRefresh: boolean): Route {
  if (wantsProfile) return { name: "profile", remarks: [] };
  if (wantsRefresh && !isSystemdRunning(host))
    throw new Error("--refresh needs systemd, which is not running");
  const stack = readLoginStack(host);
  const noHooks =
    whyNoHooks(stack) ?? (host.files.exists(HOOK_DIRECTORY) ? null : `there is no ${HOOK_DIRECTORY}`);
  if (noHooks === null) return { name: "hook", remarks: [] };
  const noFiles = whyNoFiles(stack);
  const through = (file: string) => `Logins get the banner from ${file}, not ${HOOK}: ${noHooks}.`;
  if (wantsRefresh) {
    if (noFiles === null) return { name: "file", remarks: [through(MOTD_FILE)] };
    const reasons = [...new Set([noHooks, noFiles])].join(", and ");
    throw new Error(`no login would show the banner that --refresh makes: ${reasons}; install without it`);
  }
  const offer = "With --refresh 1m, a timer keeps root's banner ready for pam_motd to print.";
  const canRefresh = noFiles === null && isSystemdRunning(host);
  return { name: "profile", remarks: [through(PROFILE_SNIPPET), ...(canRefresh ? [offer] : [])] };
}
