import { dirname } from "node:path";
import { DROP_IN_DIRECTORY } from "../config/drop-ins.ts";
import { fileAt, problemPlace } from "../config/explain.ts";
import {
  configsIn,
  type LoadedConfig,
  SYSTEM_CONFIG_DIRECTORY,
  userConfigDirectory,
} from "../config/load.ts";
import type { Problem } from "../config/problems.ts";
import { realFiles } from "../host/files.ts";
import type { Host } from "../host/host.ts";
import { walkPath } from "../host/path-walk.ts";
import { type Diagnosis, ok, problem, warning } from "../install/doctor/diagnosis.ts";
import { isBannerShared, ROOT_USER_CONFIG_DIRECTORY } from "../install/paths.ts";
import { shellWord } from "../util/shell.ts";
import { configName } from "./config-notes.ts";

function fixFor(loaded: LoadedConfig, { offset, message }: Problem): string {
  const { path, source } = fileAt(loaded, offset);
  const file = shellWord(path);
  if (source !== null)
    return `edit it, then: sysstatus --check -c ${loaded.files[0]?.isDropIn ? path : loaded.path}`;
  if (message.endsWith("permission denied")) return `sudo chmod a+r ${file}, or run this with sudo`;
  return `see what is there: ls -ld ${file}`;
}

export function diagnoseConfig(loaded: LoadedConfig): Diagnosis[] {
  const mistakes = loaded.problems.all.map((each) =>
    (each.level === "error" ? problem : warning)(
      `${problemPlace(loaded, each)}: ${each.message}`,
      fixFor(loaded, each),
    ),
  );
  return mistakes.length > 0 ? mistakes : [ok(`logins use ${configName(loaded)}`)];
}

/** The search for a config passes over a link that leads nowhere. These are the ones before the config in use. */
export function diagnoseConfigLinks(host: Host, inUse: string | null): Diagnosis[] {
  const { files, mounts } = host;
  const own = isBannerShared(host) ? files.locate(ROOT_USER_CONFIG_DIRECTORY) : userConfigDirectory(host);
  const places = [own, files.locate(SYSTEM_CONFIG_DIRECTORY)].flatMap((directory) =>
    directory ? [...configsIn(directory), `${directory}/${DROP_IN_DIRECTORY}`] : [],
  );
  const passed = places.slice(0, inUse === null ? undefined : places.indexOf(inUse));
  const beside = inUse === null ? [] : [`${dirname(inUse)}/${DROP_IN_DIRECTORY}`];
  return [...new Set([...passed, ...beside].flatMap((path) => [dirname(path), path]))]
    .filter((path) => !mounts.blockingMountOn(path) && realFiles.hasEntry(path) && !realFiles.exists(path))
    .map((link) =>
      problem(
        `${link} leads to ${[...walkPath(link)].at(-1)}, which does not exist or cannot be reached`,
        "put the config back there, or remove the link",
      ),
    );
}
