import { createHash } from "node:crypto";
import { basename, resolve } from "node:path";
import gitModule from "../../contrib/plugins/git/index.mjs?raw";
import gitManifest from "../../contrib/plugins/git/plugin.json?raw";
import { type FileSet, walkTree, withScratchDirectory } from "../host/file-tree.ts";
import { realFiles } from "../host/files.ts";
import { type Host, runFailure } from "../host/host.ts";
import { runTool } from "../host/tools.ts";
import { entryOf } from "../util/lists.ts";
import { API_VERSION, MANIFEST, type Manifest, parseManifest } from "./manifest.ts";

/** Says where an installed plugin came from. It is private if its URL could hold a token. */
export const ORIGIN_FILE = ".origin.json";

const MAX_PLUGIN_BYTES = 32 * 1024 * 1024;
const SHIPPED: Record<string, Record<string, string>> = {
  git: { [MANIFEST]: gitManifest, "index.mjs": gitModule },
};

export interface Fetched {
  /** In the form that fetches it again from any directory. */
  source: string;
  manifest: Manifest;
  files: FileSet;
}

export function textFiles(texts: Record<string, string>): FileSet {
  return new Map(Object.entries(texts).map(([name, content]) => [name, { content, mode: 0o644 }]));
}

/** A directory's files, with modes that only their new owner can write. */
export function readFiles(directory: string, label = directory): FileSet {
  const files: FileSet = new Map();
  let room = MAX_PLUGIN_BYTES;
  for (const { path, kind, size, isExecutable } of walkTree(directory)) {
    const name = path.slice(directory.length + 1);
    if (kind === "directory" || name === ORIGIN_FILE) continue;
    const what = kind === "link" ? "a link" : "no plain file";
    if (kind !== "file") throw new Error(`${name} in ${label} is ${what}, which a plugin may not hold`);
    room -= size;
    if (room < 0) throw new Error(`${label} is larger than 32 MiB`);
    files.set(name, { content: realFiles.bytes(path), mode: isExecutable ? 0o755 : 0o644 });
  }
  return files;
}

export function fingerprint(files: FileSet): string {
  const hash = createHash("sha256");
  for (const name of [...files.keys()].sort()) {
    const content = Buffer.from(files.get(name)?.content ?? "");
    hash.update(`${name}\0${content.length}\0`).update(content);
  }
  return hash.digest("hex");
}

function clone(host: Host, url: string): Promise<FileSet> {
  const [, address = url, branch] = /^(?:git\+)?(.*?)(?:#(.+))?$/s.exec(url) ?? [];
  return withScratchDirectory(host.env.TMPDIR ?? "/tmp", async (scratch) => {
    const noScripts = ["-c", "core.hooksPath=/dev/null", "-c", "protocol.ext.allow=never"];
    const flags = ["--quiet", "--template=", "--no-recurse-submodules"];
    if (branch) flags.push(`--branch=${branch}`);
    const args = [...noScripts, "clone", ...flags, "--", address, `${scratch}/plugin`];
    const result = await runTool(host, "git", args, {
      env: { ...host.inheritedEnv, GIT_TERMINAL_PROMPT: "0" },
    });
    if (result.exitCode !== 0) throw new Error(`cannot clone ${url}: ${runFailure("git", result).message}`);
    return readFiles(`${scratch}/plugin`, url);
  });
}

/** A single module gets a manifest of ours. */
function moduleFiles(path: string): FileSet {
  const manifest = { name: basename(path).replace(/\.m?js$/, ""), api: API_VERSION, main: "index.mjs" };
  return textFiles({
    [MANIFEST]: `${JSON.stringify(manifest)}\n`,
    "index.mjs": realFiles.bytes(path).toString(),
  });
}

async function filesAt(host: Host, given: string): Promise<Pick<Fetched, "source" | "files">> {
  const shipped = entryOf(SHIPPED, given);
  if (shipped) return { source: given, files: textFiles(shipped) };
  if (/^(?:[a-z][\w+.-]*:\/\/|[\w.-]+@[\w.-]+:)/.test(given))
    return { source: given, files: await clone(host, given) };
  const source = resolve(given);
  const path = realFiles.resolve(source);
  if (path === null) throw new Error(`${given} is neither a git URL nor a path that exists`);
  if (!realFiles.stat(path)?.isDirectory()) {
    if (/\.m?js$/.test(source)) return { source, files: moduleFiles(source) };
    throw new Error(`${given} is neither a directory nor an .mjs file`);
  }
  if (realFiles.exists(`${path}/${MANIFEST}`)) return { source, files: readFiles(path) };
  const isBareRepository = realFiles.exists(`${path}/HEAD`) && realFiles.exists(`${path}/objects`);
  return { source, files: isBareRepository ? await clone(host, path) : new Map() };
}

/** Reads a plugin into memory. None of it is run. */
export async function fetchPlugin(host: Host, given: string): Promise<Fetched> {
  const { source, files } = await filesAt(host, given);
  const text = files.get(MANIFEST)?.content;
  const manifest = parseManifest(text === undefined ? null : Buffer.from(text).toString(), given);
  if (!files.has(manifest.main))
    throw new Error(`${given} has no ${manifest.main}, which its ${MANIFEST} names`);
  return { source, manifest, files };
}
