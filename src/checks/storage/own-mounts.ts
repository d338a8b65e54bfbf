// What `storage.mounts` says of single mounts. The storage section and the checks of mounts all follow it.

import path from "node:path";
import type { Config } from "../../config/config.ts";
import { entriesIn, type Named } from "../../config/named-option.ts";
import { bothNames, type Nameable, withDisplayName } from "../../model/display-name.ts";
import type { AutoLevels } from "../../render/levels.ts";

export interface MountSettings {
  display_name: string | null;
  usage_colouring: AutoLevels | null;
}

export interface OwnMounts {
  mounts: Named<MountSettings> | null;
}

export function pointOf(name: string): string {
  return path.resolve("/", name);
}

export function settingsOf(mount: string, { mounts }: OwnMounts): Partial<MountSettings> {
  return entriesIn(mounts).find(([name]) => pointOf(name) === mount)?.[1] ?? {};
}

export function mountTable(mount: string, options: OwnMounts & { usage_colouring: AutoLevels }): AutoLevels {
  return settingsOf(mount, options).usage_colouring ?? options.usage_colouring;
}

/** The mounts with settings in any use of the storage section. */
export function allOwnMounts({ layout, unshown, sections }: Config): OwnMounts {
  const uses = [...layout, ...unshown].filter(({ section }) => section === "storage");
  const all = [sections.storage, ...uses.map(({ options }) => options).reverse()] as OwnMounts[];
  return { mounts: Object.assign({}, ...all.map(({ mounts }) => (Array.isArray(mounts) ? null : mounts))) };
}

export function withMountNames<Item extends { mount: string }>(
  items: Item[],
  own: OwnMounts,
): (Item & Nameable)[] {
  return items.map((item) => withDisplayName(item, settingsOf(item.mount, own).display_name));
}

export function mountLabel(item: Nameable & { mount: string }): string {
  return bothNames(item, item.mount);
}
