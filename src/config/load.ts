import { basename, dirname, resolve } from "node:path";
import { describeError } from "../host/errors.ts";
import type { Host } from "../host/host.ts";
import { readUserFile, readUserFileIfPresent } from "../host/user-files.ts";
import { inEffect, type SectionSchema } from "./config.ts";
import { decodeText, garbledAt } from "./decode.ts";
import { DROP_IN_DIRECTORY, listDropIns } from "./drop-ins.ts";
import type { Layer } from "./layers.ts";
import { MAX_CONFIG_BYTES } from "./parse.ts";
import type { PresetName } from "./presets.ts";
import { Problems } from "./problems.ts";
import { type Resolved, resolveConfig } from "./resolve.ts";

export const SYSTEM_CONFIG_DIRECTORY = "/etc/sysstatus";
const CONFIG_NAMES = ["config.jsonc", "config.json"];

export interface ConfigFile extends Layer {
  path: string;
}

export interface LoadedConfig extends Resolved {
  /** The main file, or conf.d if there is none. Null for the built-in config. */
  path: string | null;
  /** The main file and the drop-ins, in the order in which they are merged. */
  files: ConfigFile[];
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
  const resolved = resolveConfig([], sections, problems, preset);
  return { path: null, files: [], ...resolved, problems, sections: inEffect(sections) };
}

function isPiped(path: string): boolean {
  return /^\/(?:dev\/(?:stdin$|fd\/)|proc\/)/.test(path);
}

/** Whether this is root with its own home, whose config is that of all logins. */
export function isSystemWide(host: Host): boolean {
  return host.uid === 0 && host.home === host.account?.home && !host.env.XDG_CONFIG_HOME;
}

/** Null for a config that comes through a pipe, which has nothing beside it. */
export function pluginDirectory(host: Host, configPath: string | null): string | null {
  if (configPath !== null) return isPiped(configPath) ? null : resolve(configPath, "../plugins");
  // Without a config they stand where one is likely to be written.
  const directory = isSystemWide(host)
    ? host.files.locate(SYSTEM_CONFIG_DIRECTORY)
    : userConfigDirectory(host);
  return directory && `${directory}/plugins`;
}

/** Reads the files of one config, and keeps track of what is wrong with them and of who could have written them. */
class ConfigFiles {
  readonly all: ConfigFile[] = [];
  readonly problems = new Problems();
  path: string | null = null;
  /** One file that root cannot trust spoils the whole, since it could reword or feed another's commands. */
  flaw: string | null = null;
  private end = 0;

  constructor(private readonly host: Host) {}

  private add(path: string, source: string | null, isDropIn: boolean): void {
    this.all.push({ path, source, start: this.end, isDropIn });
    // A mistake can lie just past the last character.
    this.end += (source?.length ?? 0) + 1;
  }

  private addDecoded(path: string, bytes: Buffer, isDropIn: boolean): void {
    const source = decodeText(bytes);
    const garbled = garbledAt(bytes, source);
    const advice = "this text is not UTF-8, and was read as Latin-1; save the file as UTF-8";
    if (garbled) this.problems.add("warning", { ...garbled, offset: this.end + garbled.offset }, advice);
    this.add(path, source, isDropIn);
  }

  private addUnreadable(path: string, reason: string, isDropIn: boolean): void {
    this.problems.add("error", { offset: this.end, length: 0 }, reason);
    this.add(path, null, isDropIn);
  }

  private async read(path: string, isDropIn: boolean, read = readUserFileIfPresent): Promise<void> {
    // Judged before it is read, so that nobody can swap the file in between.
    const flaw = this.host.distrust(path);
    try {
      const bytes = await read(this.host, path, MAX_CONFIG_BYTES + 1);
      if (!bytes) return;
      if (this.end + bytes.length > MAX_CONFIG_BYTES)
        this.addUnreadable(path, "the config is larger than 1 MiB", isDropIn);
      else this.addDecoded(path, bytes, isDropIn);
    } catch (error) {
      this.addUnreadable(path, `cannot read the config: ${describeError(error)}`, isDropIn);
    }
    this.flaw ??= flaw;
    this.path ??= isDropIn ? dirname(path) : path;
  }

  get isReadable(): boolean {
    return this.all.every(({ source }) => source !== null);
  }

  private async readDropIns(directory: string): Promise<void> {
    if (!this.isReadable) return;
    try {
      const paths = await listDropIns(this.host, directory);
      if (paths.length > 0) this.flaw ??= this.host.distrust(directory);
      for (const path of paths) if (this.isReadable) await this.read(path, true, readUserFile);
    } catch (error) {
      this.addUnreadable(directory, `cannot read the config: ${describeError(error)}`, true);
      this.path ??= directory;
    }
  }

  /** A file and the drop-ins beside it. A drop-in that is named by itself is laid over the default alone. */
  async readChosen(path: string): Promise<void> {
    const isDropIn = basename(dirname(path)) === DROP_IN_DIRECTORY;
    await this.read(path, isDropIn, readUserFile);
    if (!isDropIn && !isPiped(path)) await this.readDropIns(`${dirname(path)}/${DROP_IN_DIRECTORY}`);
  }

  /** The first of these directories that has a main file or a drop-in. */
  async readFirst(directories: (string | null)[]): Promise<void> {
    for (const directory of directories) {
      if (directory === null || this.path !== null) continue;
      for (const path of configsIn(directory)) if (this.path === null) await this.read(path, false);
      await this.readDropIns(`${directory}/${DROP_IN_DIRECTORY}`);
    }
  }
}

/** A file that was named with -c, or the directory to try before the system's in place of the user's. */
export type ConfigPlace = string | { before: string };

/** Reads the config at `place`, or else the first that exists of the usual ones. */
export async function loadConfig(
  host: Host,
  place: ConfigPlace | undefined,
  sections: readonly SectionSchema[],
  pluginsBeside: (path: string | null) => Promise<SectionSchema[]>,
  preset?: PresetName,
): Promise<LoadedConfig> {
  const found = new ConfigFiles(host);
  if (typeof place === "string") await found.readChosen(place === "-" ? "/dev/stdin" : place);
  else
    await found.readFirst([
      place?.before ?? userConfigDirectory(host),
      host.files.locate(SYSTEM_CONFIG_DIRECTORY),
    ]);
  const { path, flaw, all: files, problems } = found;
  if (!found.isReadable) return { ...builtInConfig(sections), path, files, problems };
  host.configSource = path === null ? null : { path, flaw };
  const all = [...sections, ...(await pluginsBeside(path))];
  return { path, files, ...resolveConfig(files, all, problems, preset), problems, sections: inEffect(all) };
}
