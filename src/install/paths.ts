import { DROP_IN_DIRECTORY, isDropInName } from "../config/drop-ins.ts";
import { configsIn, SYSTEM_CONFIG_DIRECTORY } from "../config/load.ts";
import type { Host } from "../host/host.ts";

export const HOOK_DIRECTORY = "/etc/update-motd.d";
export const HOOK = `${HOOK_DIRECTORY}/50-sysstatus`;
export const PROFILE_SNIPPET = "/etc/profile.d/sysstatus.sh";
/** Where pam_motd keeps what the hooks printed. */
export const DYNAMIC_MOTD = "/run/motd.dynamic";
export const MOTD_DIRECTORY = "/run/motd.d";
/** util-linux's login prints only the files whose names end like this. */
export const MOTD_FILE = `${MOTD_DIRECTORY}/50-sysstatus.motd`;
export const INSTALL_DIRECTORY = "/var/lib/sysstatus-login";
/** The hook's script on the file route, where only the timer may run it. */
export const FILE_SCRIPT = `${INSTALL_DIRECTORY}/banner.sh`;
export const STOCK_DIRECTORY = `${INSTALL_DIRECTORY}/stock`;
export const UNIT_DIRECTORY = "/etc/systemd/system";
export const TIMER = "sysstatus.timer";
export const REFRESH_SERVICE = "sysstatus.service";
/** It exists while the refresh timer is active. */
export const TIMER_MARKER = "/run/sysstatus-timer";
export const SAMPLE_TIMER = "sysstatus-sample.timer";
export const SAMPLE_SERVICE = "sysstatus-sample.service";
export const SAMPLE_TIMER_LINK = `${UNIT_DIRECTORY}/timers.target.wants/${SAMPLE_TIMER}`;
/** Where the .deb puts the program and its units. */
export const PACKAGED_PROGRAM = "/usr/bin/sysstatus";
/** What that links to in the package for Node. */
export const PACKAGED_SCRIPT = "/usr/share/sysstatus/dist/sysstatus.cjs";
export const PACKAGED_UNITS = "/usr/lib/systemd/system";
export const RUN_DIRECTORY = "/run/sysstatus";
export const STORED_BANNER = `${RUN_DIRECTORY}/banner`;

/** Where a program that another user could change is copied to. /usr/local may belong to the staff group. */
export const COPY_DIRECTORIES = ["/usr/local/lib/sysstatus", "/opt/sysstatus"];
/** Marks such a directory as ours to replace and remove. */
export const COPY_MARKER = "made-by-sysstatus-install";

/** run-parts skips a hook that is not executable. */
export function isHookOn({ files }: Host): boolean {
  return ((files.stat(HOOK)?.mode ?? 0) & 0o111) !== 0;
}

/** The script by which root makes everybody's banner; null where each user makes their own. */
export function sharedBannerScript(host: Host): string | null {
  if (isHookOn(host)) return HOOK;
  return host.files.exists(FILE_SCRIPT) ? FILE_SCRIPT : null;
}

export function isBannerShared(host: Host): boolean {
  return sharedBannerScript(host) !== null;
}

/** Root's own config comes before the system's, for all logins. */
export const ROOT_USER_CONFIG_DIRECTORY = "/root/.config/sysstatus";

/** The main files in one of the system's directories, and its conf.d if that has a drop-in. */
export function configsAt({ files }: Host, directory: string): string[] {
  const dropIns = `${directory}/${DROP_IN_DIRECTORY}`;
  const mains = configsIn(directory).filter((path) => files.exists(path));
  return files.list(dropIns).some(isDropInName) ? [...mains, dropIns] : mains;
}

/** The config that the hook uses, which is root's rather than that of whoever logs in. */
export function loginConfigPath(host: Host): string | null {
  return (
    configsAt(host, ROOT_USER_CONFIG_DIRECTORY)[0] ?? configsAt(host, SYSTEM_CONFIG_DIRECTORY)[0] ?? null
  );
}
