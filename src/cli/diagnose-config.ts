import { dirname } from "node:path";
import { problemPlace } from "../config/explain.ts";
import {
  configsIn,
  type LoadedConfig,
  SYSTEM_CONFIG_DIRECTORY,
  userConfigDirectory,
} from "../config/load.ts";
import { realFiles } from "../host/files.ts";
import type { Host } from "../host/host.ts";
import { walkPath } from "../host/path-walk.ts";
import { type Diagnosis, ok, problem, warning } from "../install/doctor/diagnosis.ts";
import { HOOK } from "../install/paths.ts";
import { shellWord } from "../util/shell.ts";

function fixFor({ path, source }: LoadedConfig, message: string): string {
  const file = shellWord(path ?? "");
  if (source !== null) return `edit it, then: sysstatus --check -c ${path}`;
  if (message.endsWith("permission denied")) return `sudo chmod a+r ${file}, or run this with sudo`;
  return `see what is there: ls -ld ${file}`;
}

export function diagnoseConfig(loaded: LoadedConfig): Diagnosis[] {
  const mistakes = loaded.problems.all.map((each) =>
    (each.level === "error" ? problem : warning)(
      `${problemPlace(loaded, each)}: ${each.message}`,
      fixFor(loaded, each.message),
    ),
  );
  return mistakes.length > 0 ? mistakes : [ok(`logins use ${loaded.path ?? "the built-in config"}`)];
}

/** The search for a config passes over a link that leads nowhere. These are the ones before the config in use. */
export function diagnoseConfigLinks(host: Host, inUse: string | null): Diagnosis[] {
  const { files, mounts } = host;
  const own = files.exists(HOOK) ? files.locate("/root/.config/sysstatus") : userConfigDirectory(host);
  const places = configsIn(own, files.locate(SYSTEM_CONFIG_DIRECTORY));
  const passed = places.slice(0, inUse === null ? undefined : places.indexOf(inUse));
  return [...new Set(passed.flatMap((path) => [dirname(path), path]))]
    .filter((path) => !mounts.blockingMountOn(path) && realFiles.hasEntry(path) && !realFiles.exists(path))
    .map((link) =>
      problem(
        `${link} leads to ${[...walkPath(link)].at(-1)}, which does not exist or cannot be reached`,
        "put the config back there, or remove the link",
      ),
    );
}
