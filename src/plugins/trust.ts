import { dirname, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { orNull } from "../host/errors.ts";
import { walkTree } from "../host/file-tree.ts";
import { realFiles } from "../host/files.ts";
import type { Host } from "../host/host.ts";
import { pathAndParents } from "../host/mounts.ts";

const IMPORTED = /\b(?:from\s*|(?:import|require)\s*\(?\s*)["'`]([^"'`\n$]+)["'`]/g;
const SOURCE_FILE = /\.[cm]?[jt]sx?$/;
/** What a runtime may add to a name. */
const EXTENSIONS = ["", ".js", ".mjs", ".cjs", ".json", ".node", ".ts", ".mts", ".cts", ".jsx", ".tsx"];

/** The paths that a module names in its imports, with or without their extensions. */
function importedPaths(module: string): string[] {
  const specifiers = [...(realFiles.read(module) ?? "").matchAll(IMPORTED)].map(([, name = ""]) => name);
  const directories = [...pathAndParents(dirname(module)), ""];
  return specifiers.flatMap((specifier) => {
    const url =
      /^(?:\.{0,2}\/|file:)/.test(specifier) && orNull(() => new URL(specifier, pathToFileURL(module)));
    if (url) return [orNull(() => fileURLToPath(url)) ?? [], resolve(dirname(module), specifier)].flat();
    const name = /^(?:@[^/]+\/)?[\w.-]+(?=\/|$)/.exec(specifier)?.[0];
    return name ? directories.map((directory) => `${directory}/node_modules/${name}`) : [];
  });
}

/** Root must own all of a plugin, and whatever it imports by name from elsewhere. */
function requireOwnedByRoot(host: Host, path: string, seen: Set<string>): void {
  if (seen.has(path)) return;
  seen.add(path);
  host.requireTrusted(path);
  const target = realFiles.resolve(path) ?? path;
  for (const { path: entry, kind } of walkTree(target)) {
    if (kind === "link") requireOwnedByRoot(host, entry, seen);
    else host.requireTrusted(entry);
    const imports = kind === "file" && SOURCE_FILE.test(entry) ? importedPaths(entry) : [];
    for (const imported of imports.filter((each) => !each.startsWith(`${target}/`))) {
      for (const file of EXTENSIONS.map((extension) => imported + extension))
        if (realFiles.hasEntry(file)) requireOwnedByRoot(host, file, seen);
    }
  }
}

/** Throws, naming the file, unless this user may load the plugin. */
export function requireTrustedPlugin(host: Host, path: string): void {
  if (host.uid === 0) {
    requireOwnedByRoot(host, path, new Set());
    return;
  }
  // Beside a config in /tmp, anybody can make a plugins directory.
  for (const step of [dirname(path), path]) {
    const owner = realFiles.stat(step)?.uid ?? 0;
    if (owner !== 0 && owner !== host.uid) throw new Error(`refused: ${step} belongs to user ${owner}`);
  }
}
