import { resolve } from "node:path";
import { describeError } from "../host/errors.ts";
import type { Host } from "../host/host.ts";
import { readUserFile, readUserFileIfPresent } from "../host/user-files.ts";
import { type Config, inEffect, type SectionSchema } from "./config.ts";
import { decodeText } from "./decode.ts";
import { MAX_CONFIG_BYTES } from "./parse.ts";
import type { PresetName } from "./presets.ts";
import { Problems } from "./problems.ts";
import { readConfig } from "./resolve.ts";

export const SYSTEM_CONFIG_DIRECTORY = "/etc/sysstatus";
const CONFIG_NAMES = ["config.jsonc", "config.json"];

export interface LoadedConfig {
  /** Null for the built-in config. */
  path: string | null;
  /** Null if the file could not be read. */
  source: string | null;
  config: Config;
  problems: Problems;
  /** The sections that it was read with, plugins included. */
  sections: readonly SectionSchema[];
}

export function userConfigDirectory(host: Host): string | null {
  const { XDG_CONFIG_HOME } = host.env;
  if (XDG_CONFIG_HOME?.startsWith("/")) return `${XDG_CONFIG_HOME}/sysstatus`;
  return host.home && `${host.home}/.config/sysstatus`;
}

/** The places of a config in these directories, in the order in which they are tried. */
export function configsIn(...directories: (string | null)[]): string[] {
  return directories.flatMap((directory) =>
    directory ? CONFIG_NAMES.map((name) => `${directory}/${name}`) : [],
  );
}

export function builtInConfig(sections: readonly SectionSchema[], preset?: PresetName): LoadedConfig {
  const problems = new Problems();
  const config = readConfig("", sections, problems, preset);
  return { path: null, source: "", config, problems, sections: inEffect(sections) };
}

/** Null for a config that comes through a pipe, which has nothing beside it. */
export function pluginDirectory(host: Host, configPath: string | null): string | null {
  if (configPath !== null)
    return /^\/(?:dev\/(?:stdin$|fd\/)|proc\/)/.test(configPath) ? null : resolve(configPath, "../plugins");
  // Without a config they stand where one is likely to be written.
  const isSystemWide = host.uid === 0 && host.home === host.account?.home && !host.env.XDG_CONFIG_HOME;
  const directory = isSystemWide ? host.files.locate(SYSTEM_CONFIG_DIRECTORY) : userConfigDirectory(host);
  return directory && `${directory}/plugins`;
}

function unreadable(path: string, reason: string, sections: readonly SectionSchema[]): LoadedConfig {
  const loaded = { ...builtInConfig(sections), path, source: null };
  loaded.problems.add("error", { offset: 0, length: 0 }, reason);
  return loaded;
}

/** Reads the config at `chosenPath`, or else the first that exists of the usual ones. */
export async function loadConfig(
  host: Host,
  chosenPath: string | undefined,
  sections: readonly SectionSchema[],
  pluginsBeside: (path: string | null) => Promise<SectionSchema[]>,
  preset?: PresetName,
): Promise<LoadedConfig> {
  const read = chosenPath === undefined ? readUserFileIfPresent : readUserFile;
  const candidates =
    chosenPath === undefined
      ? configsIn(userConfigDirectory(host), host.files.locate(SYSTEM_CONFIG_DIRECTORY))
      : [chosenPath === "-" ? "/dev/stdin" : chosenPath];
  for (const path of candidates) {
    let bytes: Buffer | null;
    // Judged before it is read, so that nobody can swap the file in between.
    const flaw = host.distrust(path);
    try {
      bytes = await read(host, path, MAX_CONFIG_BYTES + 1);
    } catch (error) {
      return unreadable(path, `cannot read the config: ${describeError(error)}`, sections);
    }
    if (!bytes) continue;
    if (bytes.length > MAX_CONFIG_BYTES) return unreadable(path, "the config is larger than 1 MiB", sections);
    host.configSource = { path, flaw };
    const source = decodeText(bytes);
    const problems = new Problems();
    const all = [...sections, ...(await pluginsBeside(path))];
    return {
      path,
      source,
      config: readConfig(source, all, problems, preset),
      problems,
      sections: inEffect(all),
    };
  }
  return builtInConfig([...sections, ...(await pluginsBeside(null))], preset);
}
