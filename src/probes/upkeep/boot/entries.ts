// Boot entries in the format that systemd-boot and Red Hat's GRUB share.

import type { Host } from "../../../host/host.ts";
import { releaseOrder } from "../reboot.ts";

/** What a boot loader would load. Its paths are relative to the loader's own filesystem. */
export interface BootEntry {
  title: string;
  id: string;
  image: string | null;
  initramfs: string[];
}

export interface Choice extends BootEntry {
  /** Where the loader's filesystem may be mounted. */
  roots: string[];
}

/** Null if it is missing, closed to us or could hang. */
export function readBootFile(host: Host, path: string): string | null {
  return host.mayHang(path) ? null : host.files.read(path, 1024 * 1024);
}

export function listBootFolder(host: Host, path: string): string[] {
  return host.mayHang(path) ? [] : host.files.list(path);
}

/** The values of the lines `KEY VALUE`. */
export function valuesOf(text: string, key: string): string[] {
  return [...text.matchAll(new RegExp(`^[ \\t]*${key}[ \\t]+(.*\\S)`, "gm"))].map(([, value = ""]) => value);
}

export function entryFrom(text: string, title: string, id: string): BootEntry {
  const paths = (key: string) => valuesOf(text, key).flatMap((value) => value.match(/\S+/g) ?? []);
  // Xen is loaded first, and the kernel as its module.
  const image = paths("linux(?:efi|16)?")[0] ?? paths("module2?")[0] ?? null;
  return { title, id, image, initramfs: paths("initrd(?:efi|16)?").filter((path) => path.includes("/")) };
}

/** In the menu's order: by sort key, then newest first. Entries that have used up their tries come last. */
export function loaderEntries(host: Host, root: string): BootEntry[] {
  const folder = `${root}/loader/entries`;
  return listBootFolder(host, folder)
    .filter((name) => name.endsWith(".conf"))
    .map((name) => {
      const text = readBootFile(host, `${folder}/${name}`) ?? "";
      const [[title = ""], [key], [version = ""]] = [
        valuesOf(text, "title"),
        valuesOf(text, "sort-key"),
        valuesOf(text, "version"),
      ];
      const entry = entryFrom(text, title, name.replace(/(?:\+\d+(?:-\d+)?)?\.conf$/, ""));
      return { entry, key: key ?? "~", version: key ? version : "", isBad: Number(/\+0[-.]/.test(name)) };
    })
    .sort(
      (a, b) =>
        a.isBad - b.isBad ||
        Number(a.key > b.key) - Number(a.key < b.key) ||
        releaseOrder(b.version, a.version) ||
        releaseOrder(withoutMachine(b.entry.id), withoutMachine(a.entry.id)),
    )
    .map(({ entry }) => entry);
}

function withoutMachine(id: string): string {
  return id.replace(/^[\da-f]{32}-/, "");
}
