// What is valid in a config, but probably not what its author wants. --check and doctor say it without failing.

import { basename, dirname, resolve } from "node:path";
import { DROP_IN_DIRECTORY, isDropInName } from "../config/drop-ins.ts";
import { ALERTS } from "../config/layout.ts";
import { configsIn, type LoadedConfig, SYSTEM_CONFIG_DIRECTORY } from "../config/load.ts";
import { REST } from "../config/option.ts";
import { realFiles } from "../host/files.ts";
import type { Host } from "../host/host.ts";
import { type Diagnosis, warning } from "../install/doctor/diagnosis.ts";
import { configsAt, ROOT_USER_CONFIG_DIRECTORY } from "../install/paths.ts";
import { outputNotes } from "./outputs.ts";

const EXTENDS = '"extends": "default"';
/** Such a file was meant to be read, unlike a backup or a package manager's leftover. */
const MISNAMED = /^[^.].*\.(?:json5?|conf|ya?ml|toml)$/i;

function wayToAlerts({ config, layoutFrom }: LoadedConfig): string {
  if (config.off.includes(ALERTS)) return `"${ALERTS}" is turned off; remove that key to get them back`;
  if (layoutFrom === "preset")
    return `the preset has none; add ${EXTENDS}, "layout": ["${REST}", "${ALERTS}"]`;
  if (layoutFrom === "config")
    return `add "${ALERTS}" to "layout"; with ${EXTENDS}, "${REST}" there stands for all the other sections`;
  return `add ${EXTENDS} to keep the default banner under your changes, or "${ALERTS}": {} for the alerts alone`;
}

function lostAlerts(loaded: LoadedConfig): Diagnosis[] {
  if (loaded.config.layout.some(({ section }) => section === ALERTS)) return [];
  const hasChecks = Object.keys(loaded.config.checks).length > 0;
  const loss = hasChecks ? ', not even when one of its "checks" fails' : "";
  const text = `this config leaves the alerts out, so the banner will not say what needs attention${loss}`;
  return [warning(text, wayToAlerts(loaded))];
}

function literalRest({ problems }: LoadedConfig): Diagnosis[] {
  return problems.templates.some(({ node, use }) => use === "line" && node.value === REST)
    ? [warning(`"${REST}" in "layout" is printed as text`, `add ${EXTENDS} to make it the other sections`)]
    : [];
}

function misnamedDropIns(host: Host, path: string): Diagnosis[] {
  const directory = `${dirname(path)}/${DROP_IN_DIRECTORY}`;
  // Another program's conf.d may stand beside a file that was named with -c.
  if (basename(dirname(directory)) !== "sysstatus" || host.mounts.blockingMountOn(directory)) return [];
  return realFiles
    .list(directory)
    .filter((name) => !isDropInName(name) && MISNAMED.test(name))
    .map((name) => warning(`${directory}/${name} is not read`, "give it a name that ends in .jsonc"));
}

/** What the config at `path` keeps from being read: a config.json beside it, and for root's own, the system's. */
export function hiddenConfigs(host: Host, path: string): Diagnosis[] {
  const directory = dirname(resolve(path));
  if (host.mounts.blockingMountOn(directory)) return [];
  const [first, second = ""] = configsIn(directory);
  const beside = resolve(path) === first && realFiles.exists(second) ? [second] : [];
  const belongsToRoot = directory === host.files.locate(ROOT_USER_CONFIG_DIRECTORY);
  const system = belongsToRoot ? configsAt(host, SYSTEM_CONFIG_DIRECTORY) : [];
  const move = `move what you need of it to ${SYSTEM_CONFIG_DIRECTORY}/${DROP_IN_DIRECTORY}/, and remove it`;
  return [
    ...beside.map((hidden) => warning(`${path} hides ${hidden}`, "keep one of the two")),
    ...(system.length > 0 ? [warning(`${path} hides ${system.join(" and ")} from all logins`, move)] : []),
  ];
}

export function configNotes(host: Host, loaded: LoadedConfig): Diagnosis[] {
  const path = loaded.path ?? host.files.locate(`${SYSTEM_CONFIG_DIRECTORY}/${DROP_IN_DIRECTORY}`);
  const ofFiles = [...hiddenConfigs(host, path), ...misnamedDropIns(host, path)];
  return loaded.problems.errors.length > 0
    ? ofFiles
    : [...lostAlerts(loaded), ...literalRest(loaded), ...outputNotes(host, loaded), ...ofFiles];
}

/** The config in use, in words. */
export function configName({ path, files }: Pick<LoadedConfig, "path" | "files">): string {
  const names = files.flatMap((file) => (file.isDropIn ? basename(file.path) : []));
  const where = basename(path ?? "") === DROP_IN_DIRECTORY ? "" : ` with ${DROP_IN_DIRECTORY}`;
  return names.length > 0 ? `${path}${where} (${names.join(", ")})` : (path ?? "the built-in config");
}
