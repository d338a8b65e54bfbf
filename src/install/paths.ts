import { configsIn, SYSTEM_CONFIG_DIRECTORY } from "../config/load.ts";
import type { Host } from "../host/host.ts";

export const HOOK_DIRECTORY = "/etc/update-motd.d";
export const HOOK = `${HOOK_DIRECTORY}/50-sysstatus`;
export const PROFILE_SNIPPET = "/etc/profile.d/sysstatus.sh";
export const UNIT_DIRECTORY = "/etc/systemd/system";
export const TIMER = "sysstatus.timer";
export const SAMPLE_TIMER = "sysstatus-sample.timer";
export const SAMPLE_SERVICE = "sysstatus-sample.service";
export const SAMPLE_TIMER_LINK = `${UNIT_DIRECTORY}/timers.target.wants/${SAMPLE_TIMER}`;
/** Where the .deb puts the program and its units. */
export const PACKAGED_PROGRAM = "/usr/bin/sysstatus";
export const PACKAGED_UNITS = "/usr/lib/systemd/system";
export const RUN_DIRECTORY = "/run/sysstatus";
export const STORED_BANNER = `${RUN_DIRECTORY}/banner`;

/** Where a program that another user could change is copied to. /usr/local may belong to the staff group. */
export const COPY_DIRECTORIES = ["/usr/local/lib/sysstatus", "/opt/sysstatus"];
/** Marks such a directory as ours to replace and remove. */
export const COPY_MARKER = "made-by-sysstatus-install";

/** The config that the hook uses, which is root's rather than that of whoever logs in. */
export function loginConfigPath({ files }: Host): string | null {
  return (
    configsIn("/root/.config/sysstatus", SYSTEM_CONFIG_DIRECTORY).find((path) => files.exists(path)) ?? null
  );
}
