// The .deb's hook is a conffile. Once that is deleted, dpkg --verify fails and no reinstall brings it back, so it is
// switched off in place. run-parts skips a file that is not executable, and dpkg keeps the mode across upgrades.

import type { Host } from "../host/host.ts";
import type { Changes } from "./changes.ts";
import { HOOK, isHookOn, PACKAGED_PROGRAM } from "./paths.ts";
import { hookScript, programIn } from "./scripts.ts";

const PACKAGED_FILES = "/var/lib/dpkg/info/sysstatus.list";

export function isHookPackaged({ files }: Host): boolean {
  return files.read(PACKAGED_FILES)?.split("\n").includes(HOOK) ?? false;
}

/** Keeps an admin's edits, unless another copy of the program has put its own hook there. */
export function switchOffPackagedHook(host: Host, changes: Changes): void {
  const text = host.files.read(HOOK);
  if (!text) return;
  const wasOn = isHookOn(host);
  const isPackages = programIn(text)?.[0] === PACKAGED_PROGRAM;
  if (wasOn || !isPackages) host.files.write(HOOK, isPackages ? text : hookScript([PACKAGED_PROGRAM]), 0o644);
  if (wasOn) changes.done("Disabled", `${HOOK}, which belongs to the package`);
}
