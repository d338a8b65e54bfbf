import { CONFIG_NAMES, SYSTEM_CONFIG_DIRECTORY } from "../config/load.ts";
import type { Host } from "../host/host.ts";

/** The config that the hook uses, which is root's rather than that of whoever logs in. */
export function loginConfigPath(host: Host): string | null {
  const directories = ["/root/.config/sysstatus", SYSTEM_CONFIG_DIRECTORY];
  const candidates = directories.flatMap((directory) => CONFIG_NAMES.map((name) => `${directory}/${name}`));
  return candidates.find((path) => host.files.exists(path)) ?? null;
}
