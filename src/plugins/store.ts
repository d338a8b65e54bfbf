import starter from "../../contrib/plugins/starter.mjs?raw";
import types from "../../plugin-api.d.ts?raw";
import { suggestion } from "../config/spelling.ts";
import { describeError, errorCode, orNull } from "../host/errors.ts";
import { type FileSet, replaceDirectory } from "../host/file-tree.ts";
import { realFiles } from "../host/files.ts";
import type { Host } from "../host/host.ts";
import { disabledMarker, type FoundPlugin, findPlugins } from "../probes/services/plugins/find.ts";
import { API_VERSION, checkName, MANIFEST } from "./manifest.ts";
import { type Fetched, fingerprint, ORIGIN_FILE, readFiles, textFiles } from "./source.ts";

/** Its source, and the fingerprint of its files as they were installed. Null if it was not installed by us. */
export function originOf({ path }: FoundPlugin): { source: string; fingerprint: string } | null {
  const { source, fingerprint } =
    orNull(() => JSON.parse(realFiles.read(`${path}/${ORIGIN_FILE}`) ?? "")) ?? {};
  return typeof source === "string" && typeof fingerprint === "string" ? { source, fingerprint } : null;
}

/** Whether it holds work that its source does not have. */
export function hasOwnWork(plugin: FoundPlugin): boolean {
  const origin = originOf(plugin);
  return (
    origin === null ||
    realFiles.hasEntry(`${plugin.path}/.git`) ||
    orNull(() => fingerprint(readFiles(plugin.path))) !== origin.fingerprint
  );
}

/** The plugins directory, and the changes that the `plugin` command makes to it. */
export class PluginStore {
  constructor(
    private readonly host: Host,
    readonly directory: string,
  ) {}

  all(): Promise<FoundPlugin[]> {
    return findPlugins(this.host, this.directory);
  }

  async named(name: string): Promise<FoundPlugin> {
    const all = await this.all();
    const plugin = all.find((each) => each.name === name);
    if (plugin) return plugin;
    const names = all.map((each) => each.name);
    throw new Error(`there is no plugin "${name}" in ${this.directory}${suggestion(name, names)}`);
  }

  async requireFree(name: string): Promise<void> {
    checkName(name);
    const taken = (await this.all()).find((each) => each.name === name);
    if (taken) throw new Error(`${taken.path} exists already; update or remove that plugin`);
  }

  async create(name: string): Promise<string> {
    await this.requireFree(name);
    const manifest = { name, version: "0.1.0", description: "", api: API_VERSION, main: "index.mjs" };
    const texts = {
      [MANIFEST]: `${JSON.stringify(manifest, null, 2)}\n`,
      "index.mjs": starter.replaceAll("starter", name),
      "plugin-api.d.ts": types,
    };
    return this.write(name, textFiles(texts));
  }

  put({ source, manifest, files }: Fetched): string {
    const origin = {
      content: JSON.stringify({ source, fingerprint: fingerprint(files) }),
      mode: /\/\/[^/]*@|\?/.test(source) ? 0o600 : 0o644,
    };
    return this.write(manifest.name, new Map([...files, [ORIGIN_FILE, origin]]));
  }

  setEnabled(name: string, isEnabled: boolean): void {
    const marker = `${this.directory}/${disabledMarker(name)}`;
    this.change(() => (isEnabled ? realFiles.remove(marker) : realFiles.write(marker, "", 0o644)));
  }

  async remove({ name, path }: FoundPlugin): Promise<void> {
    this.change(() => realFiles.remove(path));
    if (!(await this.all()).some((other) => other.name === name)) this.setEnabled(name, true);
  }

  private write(name: string, files: FileSet): string {
    const path = `${this.directory}/${name}`;
    this.change(() => replaceDirectory(path, files));
    return path;
  }

  private change(action: () => unknown): void {
    try {
      action();
    } catch (error) {
      const advice = "; use sudo, or start a config of your own with --default-config";
      const reason = describeError(error) + (errorCode(error) === "EACCES" ? advice : "");
      throw new Error(`cannot change ${this.directory}: ${reason}`);
    }
  }
}
