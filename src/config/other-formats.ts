import { basename, dirname } from "node:path";
import type { Host } from "../host/host.ts";
import { listUserDirectory } from "../host/user-files.ts";
import { SYSTEM_CONFIG_DIRECTORY, userConfigDirectory } from "./load.ts";

const OTHER_FORMAT = /^config\.(?:ya?ml|toml|kdl|json5|ini|conf)$/;

interface UnreadConfig {
  text: string;
  fix: string;
}

/** The directories that were searched, up to the one that had the config at `used`. */
function searched(host: Host, used: string | null): string[] {
  const usual = [userConfigDirectory(host) ?? [], host.files.locate(SYSTEM_CONFIG_DIRECTORY)].flat();
  if (used === null) return usual;
  if (usual.includes(dirname(used))) return usual.slice(0, usual.indexOf(dirname(used)) + 1);
  return /^config\.jsonc?$/.test(basename(used)) ? [dirname(used)] : [];
}

/** Files that stand where a config is looked for, but in a format that is not read. */
export async function unreadConfigs(host: Host, used: string | null): Promise<UnreadConfig[]> {
  const found = searched(host, used).map(async (directory) => {
    const names = await listUserDirectory(host, directory).catch(() => []);
    return names
      .filter((name) => OTHER_FORMAT.test(name))
      .map((name) => {
        const path = `${directory}/${name}`;
        const convert = /toml$|kdl$/.test(name)
          ? `; if it is rust-motd's, "sysstatus import ${path}" converts it`
          : "";
        return {
          text: `${path} is not read, since the config is JSON`,
          fix: `put its settings in ${directory}/config.jsonc, and remove it${convert}`,
        };
      });
  });
  return (await Promise.all(found)).flat();
}
