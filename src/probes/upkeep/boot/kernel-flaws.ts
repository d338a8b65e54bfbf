// What the kernel that would boot lacks, of the things that the running one has.

import { basename } from "node:path";
import type { Host } from "../../../host/host.ts";
import { kernelRelease } from "../../machine/system.ts";
import { listBootFolder } from "./entries.ts";
import type { NextKernel } from "./next-kernel.ts";

export type KernelFlaw =
  { release: string; lacks: "initramfs" | "modules" } | { release: string; lacks: "module"; names: string[] };

const MICROCODE = /ucode|microcode|-uc\.img$/;
/** Where DKMS and the packages of single modules put theirs. */
const ADDED_ON = /^(?:updates|extra|extramodules|weak-updates)\//;
const MOST_MODULES = 20;

/** The list of a kernel's modules, without which none can be loaded. */
export function moduleIndex(host: Host, release: string): string | null {
  const paths = ["/lib/modules", "/usr/lib/modules"].map((folder) => `${folder}/${release}/modules.dep`);
  return paths.find((path) => !host.mayHang(path) && host.files.exists(path)) ?? null;
}

function lacksInitramfs(host: Host, next: NextKernel, running: string): boolean {
  const named = next.initramfs.filter(({ name }) => !MICROCODE.test(basename(name)));
  if (named.length > 0) return named.some(({ path }) => path === null || host.files.stat(path)?.size === 0);
  // The firmware finds one that no entry names.
  if (next.release === running || next.chosenBy === "the Raspberry Pi's firmware") return false;
  const own = [`initrd.img-${running}`, `initramfs-${running}.img`, `initrd-${running}`];
  return listBootFolder(host, "/boot").some((name) => own.includes(name));
}

/** Each module's file by the name that it has once loaded. */
function modulesOf(host: Host, release: string): Map<string, string> {
  const index = moduleIndex(host, release);
  const lines = [...((index && host.files.read(index)) ?? "").matchAll(/^\S*?([^/\s]+)\.ko\b/gm)];
  // Debian renames the files of NVIDIA's driver.
  const nameOf = (file: string) => file.replace(/^nvidia-current/, "nvidia").replaceAll("-", "_");
  return new Map(lines.map(([path, file = ""]) => [nameOf(file), path]));
}

function unbuiltModules(host: Host, loaded: string, next: string, running: string): string[] {
  // The flag O marks a module from outside the kernel's tree.
  const outside = [...loaded.matchAll(/^(\S+) .*\(\w*O\w*\)$/gm)].map(([, name = ""]) => name);
  if (outside.length === 0 || next === running) return [];
  const [now, then] = [modulesOf(host, running), modulesOf(host, next)];
  return outside.filter((name) => ADDED_ON.test(now.get(name) ?? "") && !then.has(name)).sort();
}

export function kernelFlaw(host: Host, next: NextKernel | null): KernelFlaw | null {
  const running = kernelRelease(host);
  // An image that is not here may be another system's, whose other files are not here either.
  if (!next?.image || !running) return null;
  const { release } = next;
  if (lacksInitramfs(host, next, running)) return { release, lacks: "initramfs" };
  const loaded = host.files.read("/proc/modules") ?? "";
  if (loaded && !moduleIndex(host, release)) return { release, lacks: "modules" };
  const names = unbuiltModules(host, loaded, release, running).slice(0, MOST_MODULES);
  return names.length > 0 ? { release, lacks: "module", names } : null;
}
