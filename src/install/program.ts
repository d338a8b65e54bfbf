import path from "node:path";
import { realFiles } from "../host/files.ts";
import type { Host } from "../host/host.ts";
import type { Changes } from "./changes.ts";
import { COPY_DIRECTORIES, COPY_MARKER, PACKAGED_PROGRAM, PACKAGED_SCRIPT } from "./paths.ts";

/** The files behind a command line: the executable, and with Node every file of the bundle. */
export function programFiles([executable = "", script]: readonly string[]): string[] {
  if (!script) return [executable];
  const directory = path.dirname(script);
  const others = realFiles.list(directory).filter((name) => name !== path.basename(script));
  return [executable, script, ...others.map((name) => `${directory}/${name}`)];
}

function refuseUntrustedLibraries(host: Host): void {
  const libraries = new Set(realFiles.read("/proc/self/maps")?.match(/\/.*\.so(?:\.[\d.]+)?$/gm));
  for (const library of libraries) {
    const flaw = host.distrust(library);
    if (flaw)
      throw new Error(`this Node loads ${library}, and ${flaw}; install Node from your distribution instead`);
  }
}

export function removeCopies(host: Host, changes: Changes, inUse: readonly string[] = []): void {
  for (const directory of COPY_DIRECTORIES) {
    const isUsed = inUse.some((file) => file.startsWith(`${directory}/`));
    if (!isUsed && host.files.exists(`${directory}/${COPY_MARKER}`)) changes.remove(directory);
  }
}

function copyDirectory(host: Host): string {
  const isFree = (directory: string) =>
    !host.files.exists(directory) || host.files.exists(`${directory}/${COPY_MARKER}`);
  const isSafe = (directory: string) =>
    !host.distrust(host.files.exists(directory) ? directory : path.dirname(directory));
  const directory = COPY_DIRECTORIES.find((candidate) => isFree(candidate) && isSafe(candidate));
  if (directory) return directory;
  throw new Error(
    `the program needs a root-owned copy, but neither ${COPY_DIRECTORIES.join(" nor ")} is free and safe`,
  );
}

/** The command line for logins to run. What another user could change, as under nvm, is copied first. */
export function securedProgram(host: Host, changes: Changes): string[] {
  refuseUntrustedLibraries(host);
  const [executable = "", ...bundle] = programFiles(host.self);
  // The package's hook and units name its link, whichever runtime is behind it.
  if (bundle[0] === PACKAGED_SCRIPT && ![executable, ...bundle].some((file) => host.distrust(file)))
    return [PACKAGED_PROGRAM];

  const secure = (files: string[], subdirectory: string, mode: number) => {
    const [first = ""] = files;
    const flaw = files.map((file) => host.distrust(file)).find(Boolean);
    if (!flaw) return first;
    const home = copyDirectory(host);
    host.files.write(`${home}/${COPY_MARKER}`, "", 0o644);
    const copyOf = (file: string) => `${home}/${subdirectory}/${path.basename(file)}`;
    for (const file of files) host.files.write(copyOf(file), realFiles.bytes(file), mode);
    changes.done("Copied", `${first} to ${copyOf(first)}, because ${flaw}; install again after an upgrade`);
    return copyOf(first);
  };
  return [secure([executable], "bin", 0o755), ...(bundle.length > 0 ? [secure(bundle, "dist", 0o644)] : [])];
}
