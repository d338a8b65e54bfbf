import type { Host } from "../../../host/host.ts";
import { fileNameMatcher } from "../../../util/wildcard.ts";
import { type Choice, listBootFolder, loaderEntries, readBootFile, valuesOf } from "./entries.ts";

const ROOTS = ["/efi", "/boot/efi", "/boot"];

/** Four bytes of attributes, and then UTF-16. Entries' names are ASCII. */
function variable({ files }: Host, name: string): string | null {
  const path = `/sys/firmware/efi/efivars/Loader${name}-4a67b082-0a4c-41cf-b6c7-440b29bb8c4f`;
  return files.read(path, 4096)?.slice(4).replaceAll("\0", "") || null;
}

export function usesSystemdBoot(host: Host): boolean {
  return variable(host, "Info")?.startsWith("systemd-boot") ?? false;
}

export async function systemdBootChoice(host: Host): Promise<Choice | null> {
  const config = ROOTS.map((root) => readBootFile(host, `${root}/loader/loader.conf`) ?? "").join("\n");
  const entries = ROOTS.flatMap((root) =>
    loaderEntries(host, root).map((entry) => ({ ...entry, roots: [root] })),
  );
  const stated = [
    variable(host, "EntryOneShot"),
    variable(host, "EntryDefault"),
    valuesOf(config, "default").at(-1),
  ];
  // Unified images have their version and their place in the menu inside them.
  const hasUnified = ROOTS.some((root) => listBootFolder(host, `${root}/EFI/Linux`).length > 0);
  for (const each of stated) {
    const pattern = each === "@saved" ? variable(host, "EntryLastBooted") : each;
    if (!pattern) continue;
    const matches = await fileNameMatcher(pattern.toLowerCase());
    const entry = entries.find(({ id }) => [id, `${id}.conf`].some((name) => matches(name.toLowerCase())));
    if (hasUnified && (!entry || pattern.includes("*"))) return null;
    if (entry) return entry;
  }
  return hasUnified ? null : (entries[0] ?? null);
}
