// Follows a grub.cfg as grub-mkconfig writes it. Any other logic in it makes the answer unknown.

import { NeedsRoot } from "../../../host/errors.ts";
import type { Host } from "../../../host/host.ts";
import { type BootEntry, type Choice, entryFrom, loaderEntries, readBootFile } from "./entries.ts";

type MenuItem = BootEntry & { items?: MenuItem[] };

const FOLDERS = ["/boot/grub", "/boot/grub2"];
const HEADING = /^\s*(menuentry|submenu)\s+(?:'((?:[^']|'\\'')*)'|"([^"]*)"|(\S+)).*\{\s*$/;

function menuOf(host: Host, config: string): MenuItem[] {
  const top: MenuItem = { ...entryFrom("", "", ""), items: [] };
  const open: { item: MenuItem; body: string }[] = [];
  for (const line of config.split("\n")) {
    const inner = open.at(-1);
    const { items } = inner?.item ?? top;
    const [, kind, single, double, bare = ""] = HEADING.exec(line) ?? [];
    if (kind || /^\s*function\s.*\{\s*$/.test(line)) {
      const id = /(?:\$menuentry_id_option|--id)[ =]+['"]?([^'"\s]+)/.exec(line)?.[1] ?? "";
      const title = single?.replaceAll("'\\''", "'") ?? double ?? bare;
      const item = { ...entryFrom("", title, id), ...(kind === "submenu" && { items: [] }) };
      if (kind) items?.push(item);
      open.push({ item, body: "" });
    } else if (inner && line.trim() === "}") {
      Object.assign(inner.item, entryFrom(inner.body, inner.item.title, inner.item.id));
      open.pop();
    } else if (line.trim() === "blscfg") items?.push(...loaderEntries(host, "/boot"));
    else if (inner) inner.body += `${line}\n`;
  }
  return top.items ?? [];
}

/** `1>2`, or the same with titles or ids. GRUB takes a menu's first entry in place of one that it cannot find. */
function select(menu: MenuItem[], [name = "", ...rest]: string[]): MenuItem | null {
  const named = /^\d+$/.test(name)
    ? menu[Number(name)]
    : menu.find(({ id, title }) => name && [id, title].includes(name));
  const item = named ?? menu[0];
  if (!item?.items) return item ?? null;
  return named && rest.length > 0 ? select(item.items, rest) : null;
}

function defaultOf(config: string, environment: string): string | null {
  const variable = (name: string) => new RegExp(`^${name}=(.*)$`, "m").exec(environment)?.[1] ?? "";
  const stated = new Set(
    [...config.matchAll(/^\s*set default=["']?(.*?)["']?\s*$/gm)].map(([, value = ""]) => value),
  );
  if (stated.delete("${next_entry}") && variable("next_entry")) return variable("next_entry");
  // Fedora's, for after a boot that failed.
  if (config.includes("boot_counter") && !variable("boot_counter") && stated.size > 1) stated.delete("1");
  const [only = "0", ...others] = stated;
  if (others.length > 0) return null;
  if (only === "${saved_entry}") return variable("prev_saved_entry") || variable("saved_entry");
  return only.includes("$") ? null : only;
}

export function grubChoice(host: Host): Choice | null {
  // A hypervisor or another loader may start the kernel, while GRUB's files lie unused.
  if (host.files.read("/proc/cmdline")?.includes("BOOT_IMAGE=") === false) return null;
  for (const folder of FOLDERS) {
    const config = readBootFile(host, `${folder}/grub.cfg`);
    if (config === null) continue;
    const wanted = defaultOf(config, readBootFile(host, `${folder}/grubenv`) ?? "");
    const entry = wanted === null ? null : select(menuOf(host, config), wanted.split(">"));
    return entry && { ...entry, roots: ["/boot", ""] };
  }
  const mayBePinned = /^GRUB_DEFAULT=["']?[^0"'\s]/m.test(host.files.read("/etc/default/grub") ?? "");
  if (host.uid !== 0 && mayBePinned) throw new NeedsRoot();
  return null;
}
