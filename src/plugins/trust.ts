import { dirname, resolve } from "node:path";
import { walkTree } from "../host/file-tree.ts";
import { realFiles } from "../host/files.ts";
import type { Host } from "../host/host.ts";
import { pathAndParents } from "../host/mounts.ts";

const IMPORTED = /\b(?:from|import|require)\s*\(?\s*["'`]([^"'`\n$]+)["'`]/g;

/** The files and packages that a module names in its imports, as far as they exist. */
function importedPaths(module: string): string[] {
  const specifiers = [...(realFiles.read(module) ?? "").matchAll(IMPORTED)].map(([, name = ""]) => name);
  const directories = [...pathAndParents(dirname(module)), ""];
  return specifiers
    .flatMap((specifier) => {
      const path = specifier.replace(/^file:\/\//, "");
      if (/^\.{0,2}\//.test(path)) return resolve(dirname(module), path);
      const name = /^(?:@[^/]+\/)?[\w.-]+(?=\/|$)/.exec(path)?.[0];
      return name ? directories.map((directory) => `${directory}/node_modules/${name}`) : [];
    })
    .filter((path) => realFiles.hasEntry(path));
}

/** Root must own all of a plugin, and whatever it imports by name from elsewhere. */
function requireRootsOwn(host: Host, path: string, seen: Set<string>): void {
  if (seen.has(path)) return;
  seen.add(path);
  host.requireTrusted(path);
  const target = realFiles.resolve(path) ?? path;
  for (const { path: entry, kind } of walkTree(target)) {
    if (kind === "link") requireRootsOwn(host, entry, seen);
    else host.requireTrusted(entry);
    if (kind !== "file" || !/\.[cm]?js$/.test(entry)) continue;
    for (const imported of importedPaths(entry))
      if (!imported.startsWith(`${target}/`)) requireRootsOwn(host, imported, seen);
  }
}

/** Throws, naming the file, unless this user may load the plugin. */
export function requireTrustedPlugin(host: Host, path: string): void {
  if (host.uid === 0) {
    requireRootsOwn(host, path, new Set());
    return;
  }
  // Beside a config in /tmp, anybody can make a plugins directory.
  for (const step of [dirname(path), path]) {
    const owner = realFiles.stat(step)?.uid ?? 0;
    if (owner !== 0 && owner !== host.uid) throw new Error(`refused: ${step} belongs to user ${owner}`);
  }
}
