import type { Host } from "../../../host/host.ts";
import { listUserDirectory } from "../../../host/user-files.ts";

export interface FoundPlugin {
  name: string;
  /** A directory, or a single module. */
  path: string;
  isEnabled: boolean;
}

export const PLUGIN_NAME = /^(?!node_modules$)[a-z][a-z\d_-]{0,39}$/;

/** An empty file of this name turns a plugin off, so that no config has to be rewritten. */
export function disabledMarker(name: string): string {
  return `${name}.disabled`;
}

/** Goes by names alone, so that a run opens no plugin that it does not use. */
export async function findPlugins(host: Host, directory: string | null): Promise<FoundPlugin[]> {
  const entries = directory === null ? [] : (await listUserDirectory(host, directory)).sort();
  const found = new Map<string, FoundPlugin>();
  for (const entry of entries) {
    const name = entry.replace(/\.m?js$/, "");
    if (!PLUGIN_NAME.test(name) || found.has(name)) continue;
    found.set(name, {
      name,
      path: `${directory}/${entry}`,
      isEnabled: !entries.includes(disabledMarker(name)),
    });
  }
  return [...found.values()];
}
